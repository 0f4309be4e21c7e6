function Chi2 = computeInitialEllipsoid(a, L, d, varargin)
%COMPUTEINITIALELLIPSOID A squared radius that holds P (2) integer vectors around A.
%   CHI2 = COMPUTEINITIALELLIPSOID(A, L, D, P, FACTOR)
%
%   For P above numel(A) + 1 its ellipsoid has the volume FACTOR (1.5) times P, and may
%   hold fewer. The covariance of A is L' * diag(D) * L.
%
%   Example:
%     Chi2 = computeInitialEllipsoid([0.3; 1.6], [1 0; 0.4 1], [0.2 0.1])

given = [varargin, {[], []}];
Chi2 = ilsq_mex({'initial_radius', 'L', 'd', 'a'}, L, d, a, 'count', given{1}, 'factor', given{2});
end
