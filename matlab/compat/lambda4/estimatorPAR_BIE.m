function [x, nFixed, SR, count] = estimatorPAR_BIE(a, L, d, varargin)
%ESTIMATORPAR_BIE ESTIMATORBIE on the most trailing entries that need few enough vectors.
%   [X, NFIXED, SR, COUNT] = ESTIMATORPAR_BIE(A, L, D, LIMIT, ALPHA)
%
%   The subset grows from one entry while its ellipsoid of probability 1 - ALPHA (1e-6)
%   has a volume below LIMIT (1000). The other entries are conditioned on it, and SR
%   covers the subset. The covariance of A is L' * diag(D) * L.
%
%   Example:
%     [x, nFixed, SR, count] = estimatorPAR_BIE([0.3; 1.6], [1 0; 0.4 1], [0.2 0.1])

[limit, alpha] = defaults(varargin, 1000, 1e-6);
estimate_as_given('rounding', a, L, d); % Checks the three together.
[~, rates] = computeSR_IBexact(d);
sizes = 1:numel(d);
variances = reshape(double(full(d(end:-1:1))), 1, []);
log_volumes = sizes / 2 .* log(pi * chi_squared(alpha, sizes)) - gammaln(sizes / 2 + 1) + cumsum(log(variances)) / 2;
nFixed = max(sum(cumprod(log_volumes < log(double(limit)))), 1);
SR = rates(end - nFixed + 1);
[x, count] = average_trailing(a, L, d, nFixed, alpha, Inf);
end
