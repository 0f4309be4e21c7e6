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
if nargin < 7 || isempty(ncands)
    ncands = 2;
end
Q = ilsq_mex({'ltdl_product', 'L', 'D'}, L, D);
n = size(Q, 1);
if ~isequal(size(Qzhat), size(Z), [n n])
    error('ilsq:size', 'Qzhat and Z must be %d by %d.', n, n);
end
[Qzhat, Z] = deal(ilsq_mex({'doubles', 'Qzhat'}, Qzhat), ilsq_mex({'doubles', 'Z'}, Z));
% The library accepts a rate that equals its minimum, and the toolbox does not.
P0 = double(P0);
[zfixed, sqnorm, info] = ilsq_mex({'estimate', 'method', 'L', 'zhat'}, 'partial', Q, zhat, ...
    'min_success_rate', min(P0 + eps(P0), 1), 'count', ncands, 'reduction', 'none');
nfixed = info.fixed * (P0 < 1);
if nfixed == 0
    [zpar, sqnorm, Qzpar, Zpar, Ps, zfixed] = deal([], [], [], [], NaN, double(full(zhat(:))));
    return
end
fixed = n - nfixed + 1:n;
zpar = zfixed(fixed, :);
Qzpar = Qzhat(fixed, fixed);
Zpar = Z(:, fixed);
Ps = info.success_rate;
end
