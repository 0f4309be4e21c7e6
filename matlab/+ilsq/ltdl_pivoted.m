function varargout = ltdl_pivoted(varargin)
%LTDL_PIVOTED Factor a covariance matrix with symmetric pivoting.
%   [L, D, P] = ILSQ.LTDL_PIVOTED(W) gives W(P, P) = L' * diag(D) * L, with the
%   least conditional variance taken first, for the last position.
%
%   Inputs:
%     W  the n by n covariance matrix, symmetric and positive definite
%
%   Example:
%     W = [6.29 5.98 0.54; 5.98 6.29 2.34; 0.54 2.34 6.29];
%     [L, d, p] = ilsq.ltdl_pivoted(W)

[varargout{1:max(nargout, 1)}] = ilsq_mex('ltdl_pivoted', varargin{:});
end
