function [x, conditioned] = estimatorIB(a, L)
%ESTIMATORIB Round the last entry of A, condition the others on it through L, and so on.
%   CONDITIONED holds each entry just before it is rounded.
%
%   Example:
%     [x, conditioned] = estimatorIB([0.3; 1.6], [1 0; 0.4 1])

x = ilsq_mex({'bootstrap', 'L', 'L', 'a'}, L, ones(size(L, 1), 1), a);
conditioned = x - (tril(double(full(L)), -1) + eye(numel(x)))' \ (x - double(full(a(:))));
end
