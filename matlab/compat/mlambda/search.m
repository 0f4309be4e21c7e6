function [X, r] = search(L, d, a, p)
%SEARCH The P (1) integer vectors closest to A, whose covariance is L' * diag(D) * L.
%   R holds their squared norms.
%
%   Example:
%     [X, r] = search([1 0; 0.4 1], [0.2 0.1], [0.3; 1.6], 2)

if nargin < 4
    p = [];
end
[X, r] = ilsq_mex({'search_quadratic', 'L', 'd', 'a'}, L, d, a, 'count', p);
end
