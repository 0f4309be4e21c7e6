function X = sils(B, y, p)
%SILS The P (1) integer vectors x with the least norm(Y - B * x), as the columns of X.
%
%   Example:
%     X = sils([2 1; 1 3; 0 1], [3.2; 4.1; 0.7], 2)

if nargin < 3
    p = [];
end
X = ilsq_mex({'solve_standard', 'B', 'y'}, B, y, 'count', p);
end
