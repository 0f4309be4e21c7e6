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

if method == 3 || method == 4
    [a_fix, sqnorm] = ilsq_mex({'solve_quadratic', 'Qa_hat', 'a_hat'}, Qa_hat, a_hat, 'count', given{1});
    nFixed = numel(a_hat);
elseif method == 7
    [a_fix, sqnorm, nFixed] = ratio_tested(a_hat, Qa_hat, given{1});
else
    [estimator, options] = estimator_of(method, given);
    [a_fix, sqnorm, info] = ilsq_mex({'estimate', 'method', 'Qa_hat', 'a_hat'}, estimator, Qa_hat, a_hat, options{:});
    nFixed = info.fixed * (method ~= 0);
end
if nFixed == 0
    a_fix = double(full(a_hat(:)));
    sqnorm = 0;
end

if nargout > 3
    reduced = ilsq_mex({'reduce_quadratic', 'Qa_hat'}, Qa_hat);
    SR = prod(erf(1 ./ sqrt(8 * reduced.d)));
    Z = reduced.Z;
    root = sqrt(reduced.d) .* reduced.L;
    Qz = root' * root;
end
end

function [estimator, options] = estimator_of(method, given)
switch method
    case {0, 1} % The float method is only checked.
        [estimator, options] = deal('rounding', {});
    case 2
        [estimator, options] = deal('bootstrapping', {});
    case 5
        [estimator, options] = deal('partial', {'count', given{1}, 'min_success_rate', given{2}});
    case 6
        rounding = strcmpi(given{1}, 'IR');
        if ~(isempty(given{1}) || isequal(rounding, true) || isequal(strcmpi(given{1}, 'ILS'), true))
            error('ilsq:badParameter', 'The block estimator must be ''ILS'' or ''IR''.');
        end
        [estimator, options] = deal('vectorial', {'rounding', rounding, 'blocks', given{2}});
    case 8
        [estimator, options] = deal('aperture', {'beta', given{1}});
    otherwise
        [estimator, options] = deal('equivariant', {'alpha', given{1}});
end
end

function [a_fix, sqnorm, nFixed] = ratio_tested(a_hat, Qa_hat, failure_rate)
if isempty(failure_rate)
    failure_rate = 0.001;
end
[best, sq_norms] = ilsq_mex({'solve_quadratic', 'Qa_hat', 'a_hat'}, Qa_hat, a_hat, 'count', 2);
n = numel(a_hat);
success_rate = ilsq_mex({'success_rate', 'Qa_hat'}, Qa_hat);
if ~(isnumeric(failure_rate) && isscalar(failure_rate) && failure_rate > 0 && failure_rate < 0.001)
    threshold = ilsq_mex({'ratio_threshold'}, n, success_rate, failure_rate);
elseif 1 - success_rate <= failure_rate
    threshold = 1;
else % Stricter than the table.
    threshold = ilsq_mex({'simulate_ratio_threshold', 'Qa_hat'}, Qa_hat, failure_rate, 'samples', ceil(50 / failure_rate));
end
a_fix = best(:, 1);
sqnorm = sq_norms(1);
nFixed = n * ilsq_mex({'ratio_test'}, sq_norms(1), sq_norms(2), threshold);
end
