function x = obils(B, y, l, u, ~)
%OBILS The integer vector with the least norm(Y - B * x) within L <= x <= U.
%   B has full column rank, and the bounds are rounded inwards. A fifth argument, the
%   toolbox's choice of column order, is ignored: it would not change the result.
%
%   Example:
%     x = obils([2 1; 1 3; 0 1], [3.2; 4.1; 0.7], [2; 0], [3; 3])

ilsq_mex({'reduce_standard', 'B'}, B, 'reduction', 'none'); % Refuses a deficient rank.
x = ilsq_mex({'solve_box', 'B', 'y', 'l', 'u'}, B, y, l, u);
end
