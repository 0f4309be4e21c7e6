function [points, values] = brute_force(objective, lower, upper)
%BRUTE_FORCE Every integer point of a box, by ascending OBJECTIVE of its columns.
ranges = arrayfun(@colon, lower, upper, 'UniformOutput', false);
grids = cell(size(ranges));
[grids{:}] = ndgrid(ranges{:});
points = cell2mat(cellfun(@(grid) grid(:)', grids(:), 'UniformOutput', false));
[values, order] = sort(objective(points));
points = points(:, order);
end
