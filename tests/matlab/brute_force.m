function [points, values] = brute_force(objective, lower, upper)
%BRUTE_FORCE Every integer point of a three-dimensional box, by ascending OBJECTIVE of its columns.
[a, b, c] = ndgrid(lower(1):upper(1), lower(2):upper(2), lower(3):upper(3));
points = [a(:), b(:), c(:)]';
[values, order] = sort(objective(points));
points = points(:, order);
end
