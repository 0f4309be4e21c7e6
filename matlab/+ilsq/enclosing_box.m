function varargout = enclosing_box(varargin)
%ENCLOSING_BOX The integer box around an ellipsoid.
%   [LOWER, UPPER] = ILSQ.ENCLOSING_BOX(R, ALPHA) bounds the z with
%   norm(R * z) <= ALPHA.
%
%   Inputs:
%     R      n by n, upper triangular, from ILSQ.REDUCE_STANDARD
%     ALPHA  the radius of the ellipsoid, zero or more
%
%   Example:
%     [lower_bounds, upper_bounds] = ilsq.enclosing_box([2 1; 0 1], 5)

[varargout{1:max(nargout, 1)}] = ilsq_mex('enclosing_box', varargin{:});
end
