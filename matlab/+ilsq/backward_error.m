function varargout = backward_error(varargin)
%BACKWARD_ERROR The relative backward error of a reduction.
%   E = ILSQ.BACKWARD_ERROR(W, REDUCED) compares W, in the 2-norm, with the matrix
%   that a result of ILSQ.REDUCE_QUADRATIC factors.
%
%   Inputs:
%     W        the n by n covariance matrix, symmetric and positive definite
%     REDUCED  a result of ILSQ.REDUCE_QUADRATIC
%
%   Example:
%     W = [6.29 5.98 0.54; 5.98 6.29 2.34; 0.54 2.34 6.29];
%     e = ilsq.backward_error(W, ilsq.reduce_quadratic(W))

[varargout{1:max(nargout, 1)}] = ilsq_mex('backward_error', varargin{:});
end
