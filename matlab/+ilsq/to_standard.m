function varargout = to_standard(varargin)
%TO_STANDARD Convert a quadratic form to the standard form.
%   [A, Y] = ILSQ.TO_STANDARD(W, X_HAT) gives an upper triangular A with
%   A' * A = inv(W), and Y = A * X_HAT.
%
%   Inputs:
%     W      the n by n covariance matrix, symmetric and positive definite
%     X_HAT  the n float estimates
%
%   Example:
%     W = [6.29 5.98 0.54; 5.98 6.29 2.34; 0.54 2.34 6.29]; x_hat = [5.45; 3.10; 2.97];
%     [A, y] = ilsq.to_standard(W, x_hat)

[varargout{1:max(nargout, 1)}] = ilsq_mex('to_standard', varargin{:});
end
