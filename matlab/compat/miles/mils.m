function [Xhat, Zhat] = mils(A, B, y, p)
%MILS The P (1) pairs of real x and integer z with the least norm(Y - A * x - B * z).
%
%   Example:
%     [Xhat, Zhat] = mils([2; 1; 0], [1; 3; 1], [3.2; 4.1; 0.7], 2)

if nargin < 4
    p = [];
end
[Xhat, Zhat] = ilsq_mex({'solve_mixed', 'A', 'B', 'y'}, A, B, y, 'count', p);
end
