function varargout = search_radius(varargin)
%SEARCH_RADIUS List the points within a radius.
%   [Z, SQ_NORMS, INFO] = ILSQ.SEARCH_RADIUS(R, Y_BAR, SQ_RADIUS) lists all z with
%   norm(Y_BAR - R * z)^2 <= SQ_RADIUS, nearest first. Beyond the option 'capacity'
%   (10000) it raises the warning ilsq:morePoints. It also takes 'node_limit' and
%   'time_limit'.
%
%   Inputs:
%     R          n by n, upper triangular, from ILSQ.REDUCE_STANDARD
%     Y_BAR      the n reduced observations, from the same
%     SQ_RADIUS  zero or more
%
%   Example:
%     R = [2 1; 0 1]; y_bar = [3.2; 1.4];
%     z = ilsq.search_radius(R, y_bar, 2)

[varargout{1:max(nargout, 1)}] = ilsq_mex('search_radius', varargin{:});
end
