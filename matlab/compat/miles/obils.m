function x = obils(B, y, l, u)
%OBILS The integer vector with the least norm(Y - B * x) within L <= x <= U.
%   The bounds are rounded inwards.
%
%   Example:
%     x = obils([2 1; 1 3; 0 1], [3.2; 4.1; 0.7], [2; 0], [3; 3])

x = ilsq_mex({'solve_box', 'B', 'y', 'l', 'u'}, B, y, l, u);
end
