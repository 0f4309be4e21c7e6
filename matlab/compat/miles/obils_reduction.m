function [R, y, l, u, p] = obils_reduction(B, y, l, u)
%OBILS_REDUCTION Chang and Han's column order for a box: Q' * B(:, P) = [R; 0].
%   Y becomes the first n entries of Q' * Y, and the bounds are rounded inwards and
%   permuted. With z from OBILS_SEARCH, the solution is x(P) = z.
%
%   Example:
%     [R, y, l, u, p] = obils_reduction([2 1; 1 3; 0 1], [3.2; 4.1; 0.7], [2; 0], [3; 3])

if isempty(l)
    l = -Inf; % With no bound at all the library would not choose this reduction.
end
reduced = ilsq_mex({'reduce_standard', 'B', 'y'}, B, y, 'lower', l, 'upper', u);
[R, y, l, u] = deal(reduced.R, reduced.y_bar, reduced.z_lower, reduced.z_upper);
p = (1:numel(y)) * reduced.Z;
end
