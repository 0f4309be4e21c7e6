function [x, count] = estimatorBIE(a, L, d, varargin)
%ESTIMATORBIE The best integer equivariant estimate: a weighted mean of integer vectors.
%   [X, COUNT] = ESTIMATORBIE(A, L, D, CHI2, LIMIT)
%
%   It is over the COUNT vectors within CHI2, by default the ellipsoid of probability
%   1 - 1e-6. With none there, or more than LIMIT (Inf), it is over the 2 * n^2 - 1 best
%   and COUNT is 0. The covariance of A is L' * diag(D) * L.
%
%   Example:
%     [x, count] = estimatorBIE([0.3; 1.6], [1 0; 0.4 1], [0.2 0.1])

[Chi2, limit] = defaults(varargin, [], Inf);
if isempty(Chi2)
    Chi2 = chi_squared(1e-6, max(numel(a), 1));
end
[x, ~, info] = estimate_as_given('equivariant', a, L, d, 'sq_radius', Chi2, 'limit', limit);
count = info.averaged;
end
