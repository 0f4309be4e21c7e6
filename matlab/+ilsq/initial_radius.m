function varargout = initial_radius(varargin)
%INITIAL_RADIUS De Jonge and Tiberius's squared radius for a search.
%   SQ_RADIUS = ILSQ.INITIAL_RADIUS(L, D, Z_HAT) holds the option 'count' (2) of points,
%   up to n + 1. For more, its ellipsoid has the volume 'factor' (1.5) times 'count'.
%
%   Inputs:
%     L      n by n, unit lower triangular
%     D      the n conditional variances
%     Z_HAT  the n float estimates
%
%   Example:
%     sq_radius = ilsq.initial_radius([1 0; 0.4 1], [0.2 0.1], [0.3; 1.6])

[varargout{1:max(nargout, 1)}] = ilsq_mex('initial_radius', varargin{:});
end
