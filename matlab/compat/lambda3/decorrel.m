function [Qzhat, Z, L, D, zhat, iZt] = decorrel(Qahat, ahat)
%DECORREL The LAMBDA reduction.
%   [QZHAT, Z, L, D, ZHAT, IZT] = DECORREL(QAHAT, AHAT) gives
%   QZHAT = Z' * QAHAT * Z = L' * diag(D) * L, ZHAT = Z' * AHAT and IZT = inv(Z').
%   D is a row. Without AHAT, ZHAT is empty.
%
%   Example:
%     [Qzhat, Z] = decorrel([6.29 5.98; 5.98 6.29])

if nargin < 2
    ahat = [];
elseif ischar(ahat)
    error('ilsq:notNumeric', 'ahat must be numeric.');
end
reduced = ilsq_mex({'reduce_quadratic', 'Qahat', 'ahat'}, Qahat, ahat);
Z = reduced.Z;
L = reduced.L;
D = reduced.d';
Qzhat = ilsq_mex('ltdl_product', L, D);
iZt = reduced.Z_inverse';
zhat = [];
if ~isempty(ahat)
    zhat = reduced.z_hat;
end
end
