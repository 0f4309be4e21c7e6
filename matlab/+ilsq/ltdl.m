function varargout = ltdl(varargin)
%LTDL Factor a covariance matrix.
%   [L, D] = ILSQ.LTDL(W) gives W = L' * diag(D) * L with L unit lower triangular.
%
%   With the option 'lower_only' the upper triangle of W may hold anything finite.
%
%   Inputs:
%     W  the n by n covariance matrix, symmetric and positive definite
%
%   Example:
%     W = [6.29 5.98 0.54; 5.98 6.29 2.34; 0.54 2.34 6.29];
%     [L, d] = ilsq.ltdl(W)

[varargout{1:max(nargout, 1)}] = ilsq_mex('ltdl', varargin{:});
end
