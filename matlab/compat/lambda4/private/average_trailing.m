function [x, count] = average_trailing(a, L, d, count_fixed, alpha, limit)
%AVERAGE_TRAILING The equivariant estimate of the last COUNT_FIXED entries, and the rest given it.

[a, L, d] = deal(double(full(a(:))), double(full(L)), double(full(d)));
open = 1:numel(a) - count_fixed;
fixed = numel(a) - count_fixed + 1:numel(a);
[mean_fixed, count] = estimatorBIE(a(fixed), L(fixed, fixed), d(fixed), chi_squared(alpha, count_fixed), limit);
innovations = (tril(L(fixed, fixed), -1) + eye(count_fixed))' \ (mean_fixed - a(fixed));
x = [a(open, 1) + L(fixed, open)' * innovations; mean_fixed];
end
