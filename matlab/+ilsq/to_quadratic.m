function varargout = to_quadratic(varargin)
%TO_QUADRATIC Convert a standard form to the quadratic form.
%   [W, X_HAT, SQ_RESIDUAL] = ILSQ.TO_QUADRATIC(A, Y) gives W = inv(A' * A), the real
%   least-squares solution and its squared residual.
%
%   Inputs:
%     A  the m by n design matrix
%     Y  the m observations
%
%   Example:
%     A = [2 1; 1 3; 0 1]; y = [3.2; 4.1; 0.7];
%     [W, x_hat] = ilsq.to_quadratic(A, y)

[varargout{1:max(nargout, 1)}] = ilsq_mex('to_quadratic', varargin{:});
end
