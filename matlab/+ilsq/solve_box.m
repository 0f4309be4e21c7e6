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
%   'reduction' is 'default', 'none', 'sorted_qr', 'vblast' or 'chang_han'.
%
%   Inputs:
%     A      the m by n design matrix
%     Y      the m observations
%     LOWER  the n lower bounds
%     UPPER  the n upper bounds
%
%   Example:
%     A = [2 1; 1 3; 0 1]; y = [3.2; 4.1; 0.7];
%     x = ilsq.solve_box(A, y, [2; 0], 3)

[varargout{1:max(nargout, 1)}] = ilsq_mex('solve_box', varargin{:});
end
