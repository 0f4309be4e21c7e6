function [R, piv, y] = qrmcp(B, y)
%QRMCP QR factorization of B(:, PIV), taking the shortest remaining column first.
%   B may have any shape and rank. R has min(m, n) rows, and Y becomes all of Q' * Y.
%
%   Example:
%     [R, piv, y] = qrmcp([2 1; 1 3; 0 1], [3.2; 4.1; 0.7])

[R, y, piv] = ilsq_mex({'qr_pivoted', 'B', 'y'}, B, y);
end
