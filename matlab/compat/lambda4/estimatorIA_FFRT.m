function [x, sqnorm, nFixed] = estimatorIA_FFRT(a, L, d, varargin)
%ESTIMATORIA_FFRT Least squares, accepted by the fixed failure-rate ratio test.
%   [X, SQNORM, NFIXED] = ESTIMATORIA_FFRT(A, L, D, MAXFR, MU)
%
%   It accepts if s1 / s2 <= MU, which by default follows from MAXFR (0.001). Otherwise
%   it returns A, 0 and 0. The covariance of A is L' * diag(D) * L.
%
%   Example:
%     [x, sqnorm, nFixed] = estimatorIA_FFRT([0.1; 1.9], [1 0; 0.4 1], [0.02 0.01])

[maxFR, mu] = defaults(varargin, 0.001, []);
[X, sq_norms] = ilsq_mex({'solve_quadratic', 'L', 'a'}, covariance_of(L, d), a, 'count', 2);
if isempty(mu)
    mu = ratio_bound(maxFR, d);
end
[x, sqnorm, nFixed] = deal(double(full(a(:))), 0, 0);
if sq_norms(1) <= mu * sq_norms(2)
    [x, sqnorm, nFixed] = deal(X(:, 1), sq_norms(1), numel(a));
end
end
