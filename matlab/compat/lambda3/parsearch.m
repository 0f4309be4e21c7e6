function [zpar, sqnorm, Qzpar, Zpar, Ps, nfixed, zfixed] = parsearch(zhat, Qzhat, Z, L, D, P0, ncands)
%PARSEARCH Fix the longest trailing subset whose bootstrapped success rate is above P0.
%   [ZPAR, SQNORM, QZPAR, ZPAR, PS, NFIXED, ZFIXED] = PARSEARCH(ZHAT, QZHAT, Z, L, D, P0, NCANDS)
%   takes the outputs of DECORREL. P0 is 0.995 and NCANDS is 2 by default. ZFIXED
%   has the subset's integers below the other entries, conditioned on them.
%
%   Example:
%     [Qzhat, Z, L, D, zhat] = decorrel([0.3 0.01; 0.01 0.02], [0.3; 1.9]);
%     [zpar, sqnorm] = parsearch(zhat, Qzhat, Z, L, D)

if nargin < 6 || isempty(P0)
    P0 = 0.995;
elseif ~(isnumeric(P0) && isscalar(P0) && isreal(P0) && P0 >= 0 && P0 <= 1)
    error('ilsq:badParameter', 'P0 must be a number from 0 to 1.');
end
if nargin < 7
    ncands = [];
end
% Only to have the three checked as a whole.
ilsq_mex({'bootstrap', 'L', 'D', 'zhat'}, L, D, zhat);
zhat = double(full(zhat(:)));
L = double(full(L));
D = double(full(D(:)));
n = numel(zhat);
if ~isequal(size(Qzhat), size(Z), [n n])
    error('ilsq:size', 'Qzhat and Z must be %d by %d.', n, n);
end

rates = cumprod(erf(1 ./ sqrt(8 * D(end:-1:1))));
nfixed = sum(rates > P0);
if nfixed == 0
    [zpar, sqnorm, Qzpar, Zpar, Ps, zfixed] = deal([], [], [], [], NaN, zhat);
    return
end
open = 1:n - nfixed;
fixed = n - nfixed + 1:n;
[zpar, sqnorm] = ssearch(zhat(fixed), L(fixed, fixed), D(fixed), ncands);
Qzpar = double(full(Qzhat(fixed, fixed)));
Zpar = double(full(Z(:, fixed)));
Ps = rates(nfixed);
zfixed = [zhat(open, 1) + L(fixed, open)' * (L(fixed, fixed)' \ (zpar - zhat(fixed))); zpar];
end
