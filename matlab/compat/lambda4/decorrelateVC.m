function [Qz, L, d, iZt, Z, z] = decorrelateVC(Q, a)
%DECORRELATEVC The LAMBDA reduction of a covariance matrix, of which the lower triangle is read.
%   QZ = Z' * Q * Z = L' * diag(D) * L and IZT = inv(Z'). The last output is Z' * A, or
%   empty without A.
%
%   Example:
%     [Qz, L, d, iZt, Z, z] = decorrelateVC([6.29 5.98; 5.98 6.29] / 20, [5.45; 3.10])

if nargin < 2
    a = [];
end
decomposeLtDL(Q); % The toolbox refuses what this refuses.
reduced = ilsq_mex({'reduce_quadratic', 'Q', 'a'}, Q, a, 'lower_only', true);
[L, d, iZt, Z, z] = deal(reduced.L, reduced.d', reduced.Z_inverse', reduced.Z, reduced.z_hat(1:numel(a)));
Qz = covariance_of(L, d);
end
