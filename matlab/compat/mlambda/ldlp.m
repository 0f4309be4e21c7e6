function [L, d, P, a] = ldlp(W, a)
%LDLP Factor P * W * P' = L' * diag(D) * L, with the least conditional variance last.
%   P is a permutation matrix, D is a row, and A becomes P * A.
%
%   Example:
%     [L, d, P] = ldlp([1 0.5; 0.5 4], [5.45; 3.10])

[L, d, pivots] = ilsq_mex({'ltdl_pivoted', 'W'}, W);
d = d';
P = full(sparse(1:numel(d), pivots, 1));
a = ilsq_mex({'transform', 'W', 'a'}, P', a);
end
