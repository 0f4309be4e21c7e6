function varargout = map_back_standard(varargin)
%MAP_BACK_STANDARD Take points of a reduced standard form back.
%   X = ILSQ.MAP_BACK_STANDARD(Z, POINTS) is Z * POINTS, exactly.
%
%   Inputs:
%     Z       the n by n integer transformation of a reduction
%     POINTS  integer points of the reduced problem, one a column
%
%   Example:
%     A = [2 1; 1 3; 0 1]; y = [3.2; 4.1; 0.7];
%     reduced = ilsq.reduce_standard(A, y);
%     x = ilsq.map_back_standard(reduced.Z, ilsq.babai(reduced.R, reduced.y_bar))

[varargout{1:max(nargout, 1)}] = ilsq_mex('map_back_standard', varargin{:});
end
