function varargout = solve_mixed(varargin)
%SOLVE_MIXED Least squares with real and integer unknowns.
%   [X, Z, SQ_NORMS, INFO] = ILSQ.SOLVE_MIXED(A, B, Y) minimizes
%   norm(Y - A * x - B * z)^2 over real x and integer z. The options are those of
%   ILSQ.SOLVE_STANDARD. If A, B or Y is complex, so is x, and z holds Gaussian
%   integers.
%
%   Inputs:
%     A  the m by k matrix of the real unknowns, or []
%     B  the m by n matrix of the integer unknowns
%     Y  the m observations
%
%   Example:
%     A = [2 1; 1 3; 0 1]; y = [3.2; 4.1; 0.7];
%     [x, z] = ilsq.solve_mixed(A(:, 1), A(:, 2), y)

[varargout{1:max(nargout, 1)}] = ilsq_mex('solve_mixed', varargin{:});
end
