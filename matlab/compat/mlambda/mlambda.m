function [X, r] = mlambda(W, a, p)
%MLAMBDA The P (1) integer vectors closest to A, whose covariance is W, and their squared norms.
%
%   Example:
%     [X, r] = mlambda([6.29 5.98; 5.98 6.29], [5.45; 3.10], 2)

if nargin < 3
    p = [];
end
[X, r] = ilsq_mex({'solve_quadratic', 'W', 'a'}, W, a, 'count', p);
end
