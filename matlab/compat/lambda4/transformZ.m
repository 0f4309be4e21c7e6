function [L, d, iZt] = transformZ(L, d, iZt)
%TRANSFORMZ The LAMBDA reduction of the factors of L' * diag(D) * L.
%   The result IZT is the given one, by default the identity, times inv(Z').
%
%   Example:
%     [L, d, iZt] = transformZ([1 0; 2.3 1], [0.01 0.5])

reduced = ilsq_mex({'reduce_quadratic', 'L'}, covariance_of(L, d));
if nargin < 3 || isempty(iZt)
    iZt = 1;
end
[L, d, iZt] = deal(reduced.L, reduced.d', ilsq_mex({'doubles', 'iZt'}, iZt) * reduced.Z_inverse');
end
