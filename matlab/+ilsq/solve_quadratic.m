function varargout = solve_quadratic(varargin)
%SOLVE_QUADRATIC The integer vectors closest to a float solution.
%   [X, SQ_NORMS, INFO] = ILSQ.SOLVE_QUADRATIC(W, X_HAT) minimizes
%   (x - X_HAT)' * inv(W) * (x - X_HAT). The columns of X are the best points,
%   best first. INFO has the fields status, nodes and swaps. If W or X_HAT is
%   complex, W is Hermitian and the points are Gaussian integers.
%
%   An n by p X_HAT is p problems, for which W is reduced once. X is then n by p
%   and SQ_NORMS 1 by p. With 'count' above 1 they have a page for each problem
%   instead. INFO.statuses tells how each ended, as in ILSQ.SOLVE_BOX.
%
%   Options:
%     'count'       the number of points (1)
%     'reduction'   'default', 'none', 'lambda', 'mreduction', 'minreduction'
%                   or 'preduction'
%     'search'      'default', 'schnorr_euchner' or 'pohst'
%     'node_limit'  default 1e8; reaching it raises the warning ilsq:nodeLimit
%     'time_limit'  in seconds (Inf); reaching it raises the warning ilsq:stopped
%
%   Inputs:
%     W      the n by n covariance matrix, symmetric and positive definite
%     X_HAT  the n float estimates, or a column of them for each problem
%
%   Example:
%     W = [6.29 5.98 0.54; 5.98 6.29 2.34; 0.54 2.34 6.29]; x_hat = [5.45; 3.10; 2.97];
%     [x, sq_norms] = ilsq.solve_quadratic(W, x_hat, 'count', 2)

[varargout{1:max(nargout, 1)}] = ilsq_mex('solve_quadratic', varargin{:});
end
