function [L, d] = decomposeLtDL(Q)
%DECOMPOSELTDL Factor a covariance matrix as L' * diag(D) * L, with D a row.
%   Only the lower triangle is read. An entry of D below 1e-12 is an error.
%
%   Example:
%     [L, d] = decomposeLtDL([6.29 5.98; 5.98 6.29] / 20)

[L, d] = ilsq_mex({'ltdl', 'Q'}, Q, 'lower_only', true);
d = d';
if any(d < 1e-12)
    error('ilsq:notPositiveDefinite', 'Q has a conditional variance below 1e-12.');
end
end
