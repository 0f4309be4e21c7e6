function varargout = map_back_quadratic(varargin)
%MAP_BACK_QUADRATIC Take points of a reduced quadratic form back.
%   X = ILSQ.MAP_BACK_QUADRATIC(Z_INVERSE, POINTS) is Z_INVERSE' * POINTS, exactly.
%
%   Inputs:
%     Z_INVERSE  the inverse of the n by n transformation of a reduction
%     POINTS     integer points of the reduced problem, one a column
%
%   Example:
%     W = [6.29 5.98 0.54; 5.98 6.29 2.34; 0.54 2.34 6.29]; x_hat = [5.45; 3.10; 2.97];
%     reduced = ilsq.reduce_quadratic(W, x_hat);
%     x = ilsq.map_back_quadratic(reduced.Z_inverse, round(reduced.z_hat))

[varargout{1:max(nargout, 1)}] = ilsq_mex('map_back_quadratic', varargin{:});
end
