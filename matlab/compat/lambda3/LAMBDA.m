function [afixed, sqnorm, Ps, Qzhat, Z, nfixed, mu] = LAMBDA(ahat, Qahat, method, varargin)
%LAMBDA Integer ambiguity resolution, called like LAMBDA 3.0 and computed by ilsq.
%   [AFIXED, SQNORM, PS, QZHAT, Z, NFIXED, MU] = LAMBDA(AHAT, QAHAT, METHOD, ...)
%
%   METHOD 1 (default) and 2  integer least squares, for 'ncands' points (2)
%          3 and 4            rounding and bootstrapping, after reduction
%          5                  the largest subset with a success rate above 'P0' (0.995)
%          6                  ratio test: accepts if SQNORM(1) / SQNORM(2) <= 'MU', which by
%                             default follows from the failure rate 'P0' (0.001)
%
%   PS is the bootstrapped success rate, and QZHAT = Z' * QAHAT * Z. In method 5
%   these cover the subset. If NFIXED is 0, AFIXED is the float vector.
%
%   Example:
%     [afixed, sqnorm] = LAMBDA([5.45; 3.10], [6.29 5.98; 5.98 6.29], 1, 'ncands', 3)

if nargin < 2
    error('ilsq:arguments', 'LAMBDA needs ahat and Qahat.');
end
if nargin < 3 || isempty(method)
    method = 1;
elseif ~(isnumeric(method) && isscalar(method) && any(method == 1:6))
    error('ilsq:badParameter', 'method must be 1, 2, 3, 4, 5 or 6.');
end
[ncands, P0, given_mu] = read_options(varargin, method);
mu = 1;
if ~isempty(given_mu)
    mu = given_mu;
end
if nargout <= 2 && method <= 2
    [afixed, sqnorm] = ilsq_mex({'solve_quadratic', 'Qahat', 'ahat'}, Qahat, ahat, 'count', ncands);
    return
end

% Everything else works on the decorrelated ambiguities, so Qahat is reduced only here.
ahat = ilsq_mex({'doubles', 'ahat'}, ahat);
[Qzhat, Z, L, D, zhat, iZt] = decorrel(Qahat, ahat - fix(ahat));
nfixed = numel(ahat);
rates = ilsq_mex({'level_success_rates', 'Qahat'}, D);
Ps = rates(1);
if method == 3 || method == 4
    estimators = {'rounding', 'bootstrapping'};
    zfixed = ilsq_mex({'estimate', 'method', 'Qahat', 'ahat'}, estimators{method - 2}, Qzhat, zhat, 'reduction', 'none');
    sqnorm = [];
elseif method == 5
    [~, sqnorm, Qzhat, Z, Ps, nfixed, zfixed] = parsearch(zhat, Qzhat, Z, L, D, P0, ncands);
else
    [zfixed, sqnorm] = ilsq_mex({'solve_quadratic', 'Qahat', 'ahat'}, Qzhat, zhat, 'count', ncands);
end
if method == 6
    if isempty(given_mu)
        mu = ratioinv(P0, 1 - Ps, nfixed);
    end
    nfixed = nfixed * (sqnorm(1) <= mu * sqnorm(2));
end
afixed = ahat(:);
if nfixed > 0
    afixed = fix(afixed) + iZt * zfixed;
end
end

function [ncands, P0, mu] = read_options(options, method)
values = {2, [], []};
if method == 6
    values{2} = 0.001;
end
% As in the toolbox, only what the method uses has to be a probability.
largest = [Inf, Inf, Inf];
largest([false, method >= 5, method == 6]) = 1;
if mod(numel(options), 2) == 1
    error('ilsq:arguments', 'Options come in pairs of a name and a value.');
end
for k = 1:2:numel(options)
    if ~(ischar(options{k}) || isstring(options{k}))
        error('ilsq:badParameter', 'An option''s name must be text.');
    end
    name = char(options{k});
    position = find(strcmpi(name, {'ncands', 'P0', 'MU'}));
    if isempty(position)
        error('ilsq:badParameter', 'There is no option ''%s''. The choices are ncands, P0 and MU.', name);
    end
    value = options{k + 1};
    if isempty(value)
        continue
    end
    if ~(isnumeric(value) && isscalar(value) && isreal(value) && value >= 0 && value <= largest(position))
        error('ilsq:badParameter', '%s is not a number within its range.', name);
    end
    values{position} = double(full(value));
end
[ncands, P0, mu] = values{:};
if method == 6
    ncands = 2;
end
end
