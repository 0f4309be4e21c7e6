function varargout = solve_box(varargin)
%SOLVE_BOX Integer least squares within bounds.
%   [X, SQ_NORMS, INFO] = ILSQ.SOLVE_BOX(A, Y, LOWER, UPPER) is
%   ILSQ.SOLVE_STANDARD subject to LOWER <= x <= UPPER. A bound may be a scalar,
%   infinite or []; fractions are rounded inwards. X has fewer columns than
%   'count' if fewer points are feasible.
%
%   By default A may have any shape and rank, if the columns of the unknowns that
%   lack a bound are independent, or the rows imply the missing bounds.
%
%   In a complex problem a real bound holds for both parts of its unknown, and a
%   complex one part by part.
%
%   For p problems with the same bounds, Y is m by p or m by 1 by p, and A is one
%   matrix or m by n by p. X is then n by p, SQ_NORMS is 1 by p, and 'count' must
%   be 1. INFO.status is 'ok' if all were proved, and otherwise 'notAllOk'.
%   INFO.statuses has a number for each problem:
%     0         proved
%     positive  not proved: 1 at the node limit, 4 if precision was lost, and 7 at
%               the time limit. The warnings are those of a single problem.
%     negative  refused, such as -9 for a NaN, with the warning ilsq:refused
%   A problem that was refused, or not begun in time, has NaN in X and Inf in
%   SQ_NORMS. The node limit is for each problem, and the time limit for them all.
%
%   'reduction' is 'default', 'none', 'sorted_qr', 'vblast' or 'chang_han'.
%
%   Inputs:
%     A      the m by n design matrix, or a page for each problem
%     Y      the m observations, or a column of them for each problem
%     LOWER  the n lower bounds
%     UPPER  the n upper bounds
%
%   Example:
%     A = [2 1; 1 3; 0 1]; y = [3.2; 4.1; 0.7];
%     x = ilsq.solve_box(A, y, [2; 0], 3)
%     both = ilsq.solve_box(cat(3, A, -A), [y, y], -3, 3)

[varargout{1:max(nargout, 1)}] = ilsq_mex('solve_box', varargin{:});
end
