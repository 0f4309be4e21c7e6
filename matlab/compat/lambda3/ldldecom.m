function [L, D] = ldldecom(Qahat)
%LDLDECOM Factor a covariance matrix as L' * diag(D) * L, with D a row.
%   Only the lower triangle is read.
%
%   Example:
%     [L, D] = ldldecom([6.29 5.98; 5.98 6.29])

[L, D] = ilsq_mex({'ltdl', 'Qahat'}, Qahat, 'lower_only', true);
D = D';
end
