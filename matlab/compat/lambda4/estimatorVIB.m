function [x, nFixed] = estimatorVIB(a, L, d, varargin)
%ESTIMATORVIB Vectorial bootstrapping: fix blocks of A, the last block first.
%   [X, NFIXED] = ESTIMATORVIB(A, L, D, TYPE, BLOCKS)
%
%   TYPE is 'ILS' (default) or 'IR', and BLOCKS holds their sizes (two halves). Entries
%   before the first block stay real. The covariance of A is L' * diag(D) * L.
%
%   Example:
%     [x, nFixed] = estimatorVIB([0.3; 1.6], [1 0; 0.4 1], [0.2 0.1], 'IR')

[type, blocks] = defaults(varargin, [], []);
[x, ~, info] = estimate_as_given('vectorial', a, L, d, 'rounding', is_rounding(type), 'blocks', blocks);
nFixed = info.fixed;
end
