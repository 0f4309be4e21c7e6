function varargout = solve_ellipsoid(varargin)
%SOLVE_ELLIPSOID Integer least squares within an ellipsoid.
%   [X, SQ_NORMS, INFO] = ILSQ.SOLVE_ELLIPSOID(A, Y, ALPHA) is
%   ILSQ.SOLVE_STANDARD subject to norm(A * x) <= ALPHA, boundary included.
%
%   'reduction' may also be 'clll'. The search 'schnorr_euchner' is the thesis's
%   SEARCH-EILS, which is far slower than the default when the noise is large.
%
%   Inputs:
%     A      the m by n design matrix
%     Y      the m observations
%     ALPHA  the radius of the ellipsoid, zero or more
%
%   Example:
%     A = [2 1; 1 3; 0 1]; y = [3.2; 4.1; 0.7];
%     x = ilsq.solve_ellipsoid(A, y, 4)

[varargout{1:max(nargout, 1)}] = ilsq_mex('solve_ellipsoid', varargin{:});
end
