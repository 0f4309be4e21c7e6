function varargout = correlation_sum(varargin)
%CORRELATION_SUM The sum of the correlation coefficients' magnitudes.
%   PSI = ILSQ.CORRELATION_SUM(W) sums over the entries below the diagonal.
%
%   Inputs:
%     W  the n by n covariance matrix, symmetric and positive definite
%
%   Example:
%     W = [6.29 5.98 0.54; 5.98 6.29 2.34; 0.54 2.34 6.29];
%     psi = ilsq.correlation_sum(W)

[varargout{1:max(nargout, 1)}] = ilsq_mex('correlation_sum', varargin{:});
end
