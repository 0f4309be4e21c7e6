function [a_fix, sqnorm, nFixed, SR, Z, Qz] = LAMBDA(a_hat, Qa_hat, method, varargin)
%LAMBDA Integer ambiguity resolution, called like LAMBDA 4.0 and computed by ilsq.
%   [A_FIX, SQNORM, NFIXED, SR, Z, QZ] = LAMBDA(A_HAT, QA_HAT, METHOD, ...)
%
%   METHOD                                    further arguments (default)
%   0, 1, 2  float, rounding, bootstrapping
%   3, 4     integer least squares (default)  candidates (1)
%   5        partial fixing                   candidates (1), least success rate (0.99)
%   6        vectorial bootstrapping          'ILS' or 'IR' ('ILS'), block sizes (two halves)
%   7        fixed failure-rate ratio test    failure rate (0.001)
%   8        aperture bootstrapping           beta (0.5)
%   9        best integer equivariant         alpha (1e-6)
%
%   If NFIXED is 0, A_FIX is the float vector and SQNORM is 0. SR is the bootstrapped
%   success rate and QZ = Z' * QA_HAT * Z; they always cover all the ambiguities.
%
%   Example:
%     [a_fix, sqnorm] = LAMBDA([5.45; 3.10], [6.29 5.98; 5.98 6.29], 3, 2)

if nargin < 2
    error('ilsq:arguments', 'LAMBDA needs a_hat and Qa_hat.');
end
if nargin < 3 || isempty(method)
    method = 3;
elseif ~(isnumeric(method) && isscalar(method) && any(method == 0:9))
    error('ilsq:badParameter', 'method must be a whole number from 0 to 9.');
end
given = [varargin, {[], []}];

if nargout <= 3 && (method == 3 || method == 4)
    [a_fix, sqnorm] = ilsq_mex({'solve_quadratic', 'Qa_hat', 'a_hat'}, Qa_hat, a_hat, 'count', given{1});
    nFixed = numel(a_hat);
    return
end

% Everything else works on the decorrelated ambiguities, so Qa_hat is reduced only here.
a_hat = ilsq_mex({'doubles', 'a_hat'}, a_hat);
reduced = ilsq_mex({'reduce_quadratic', 'Qa_hat', 'a_hat'}, Qa_hat, a_hat - fix(a_hat));
[Z, L, d, z_hat] = deal(reduced.Z, reduced.L, reduced.d, reduced.z_hat);
Qz = covariance_of(L, d);
SR = computeSR_IBexact(d);
if method == 0
    nFixed = 0;
elseif method == 3 || method == 4
    [z, sqnorm] = ilsq_mex({'solve_quadratic', 'Qa_hat', 'a_hat'}, Qz, z_hat, 'count', given{1});
    nFixed = numel(a_hat);
elseif method == 7
    [z, sqnorm, nFixed] = estimatorIA_FFRT(z_hat, L, d, given{1});
else
    [estimator, options] = estimator_of(method, given);
    [z, sqnorm, info] = estimate_as_given(estimator, z_hat, L, d, options{:});
    nFixed = info.fixed;
end
if nFixed == 0
    [a_fix, sqnorm] = deal(a_hat(:), 0);
else
    a_fix = fix(a_hat(:)) + reduced.Z_inverse' * z;
end
end

function [estimator, options] = estimator_of(method, given)
switch method
    case 1
        [estimator, options] = deal('rounding', {});
    case 2
        [estimator, options] = deal('bootstrapping', {});
    case 5
        [estimator, options] = deal('partial', {'count', given{1}, 'min_success_rate', given{2}});
    case 6
        [estimator, options] = deal('vectorial', {'rounding', is_rounding(given{1}), 'blocks', given{2}});
    case 8
        [estimator, options] = deal('aperture', {'beta', given{1}});
    otherwise
        [estimator, options] = deal('equivariant', {'alpha', given{1}});
end
end
