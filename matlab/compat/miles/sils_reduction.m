function [R, Z, y] = sils_reduction(B, y)
%SILS_REDUCTION The LLL reduction Q' * B * Z = [R; 0] of an m by n matrix, with Y replaced by Q' * Y.
%   Y keeps its m entries. Q is chosen so that the residual is all in entry n + 1.
%
%   Example:
%     [R, Z, y] = sils_reduction([2 1; 1 3; 0 1], [3.2; 4.1; 0.7])

reduced = ilsq_mex({'reduce_standard', 'B'}, B);
[y_bar, sq_residual] = ilsq_mex({'project', 'B', 'y'}, reduced.Q, y);
R = reduced.R;
Z = reduced.Z;
y = [y_bar; sqrt(sq_residual); zeros(size(B, 1), 1)];
y = y(1:size(B, 1));
end
