function varargout = ltdl_product(varargin)
%LTDL_PRODUCT Multiply the factors of a covariance matrix.
%   W = ILSQ.LTDL_PRODUCT(L, D) is L' * diag(D) * L, exactly symmetric.
%
%   Inputs:
%     L      n by n, unit lower triangular
%     D      the n conditional variances
%
%   Example:
%     W = ilsq.ltdl_product([1 0; 2 1], [1 1])

[varargout{1:max(nargout, 1)}] = ilsq_mex('ltdl_product', varargin{:});
end
