function varargout = reduce_quadratic(varargin)
%REDUCE_QUADRATIC Decorrelate a float solution.
%   REDUCED = ILSQ.REDUCE_QUADRATIC(W, X_HAT) has the fields Z, Z_inverse, L, d and
%   z_hat, with Z' * W * Z = L' * diag(d) * L and z_hat = Z' * X_HAT, and those of
%   ILSQ.SOLVE_QUADRATIC's INFO. X_HAT may be left out.
%
%   The option 'reduction' is 'lambda' (default), 'none', 'preduction', or one of
%   'mreduction' and 'minreduction', which are unstable by design and may raise
%   the warning ilsq:precisionLost. At the option 'time_limit', in seconds, the
%   factors are valid but not fully reduced.
%
%   Inputs:
%     W      the n by n covariance matrix, symmetric and positive definite
%     X_HAT  the n float estimates
%
%   Example:
%     W = [6.29 5.98 0.54; 5.98 6.29 2.34; 0.54 2.34 6.29]; x_hat = [5.45; 3.10; 2.97];
%     reduced = ilsq.reduce_quadratic(W, x_hat, 'reduction', 'preduction')

[varargout{1:max(nargout, 1)}] = ilsq_mex('reduce_quadratic', varargin{:});
end
