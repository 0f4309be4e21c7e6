function [X, nFixed, SR] = estimatorPAR(a, L, d, varargin)
%ESTIMATORPAR Fix the most trailing entries whose bootstrapped success rate is high enough.
%   [X, NFIXED, SR] = ESTIMATORPAR(A, L, D, P, MINSR, ALPHA)
%
%   X has P (1) candidates, and SR, at least MINSR (0.995), covers the subset. With
%   nothing fixed X is A and SR covers all. With 0 < ALPHA < 1 the subset gets the
%   estimate of ESTIMATORBIE instead. The covariance of A is L' * diag(D) * L.
%
%   Example:
%     [X, nFixed, SR] = estimatorPAR([0.3; 1.9], [1 0; 0.4 1], [0.2 0.01])

[p, minSR, alpha] = defaults(varargin, 1, 0.995, 0);
[X, ~, info] = estimate_as_given('partial', a, L, d, 'count', p, 'min_success_rate', minSR);
[nFixed, SR] = deal(info.fixed, info.success_rate);
if nFixed > 0 && alpha > 0 && alpha < 1
    X = average_trailing(a, L, d, nFixed, alpha, Inf);
end
end
