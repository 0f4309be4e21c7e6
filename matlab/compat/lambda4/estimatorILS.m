function [X, sqnorm] = estimatorILS(a, L, d, varargin)
%ESTIMATORILS The P (1) integer vectors closest to A, and their squared norms.
%   [X, SQNORM] = ESTIMATORILS(A, L, D, P)
%
%   The covariance of A is L' * diag(D) * L.
%
%   Example:
%     [X, sqnorm] = estimatorILS([0.3; 1.6], [1 0; 0.4 1], [0.2 0.1], 2)

[X, sqnorm] = ilsq_mex({'search_quadratic', 'L', 'd', 'a'}, L, d, a, 'count', defaults(varargin, 1));
end
