function varargout = bootstrap(varargin)
%BOOTSTRAP The bootstrapped point of a reduced quadratic form.
%   [Z, SQ_NORM] = ILSQ.BOOTSTRAP(L, D, Z_HAT) rounds the last entry, conditions
%   the others on it, and so on.
%
%   Inputs:
%     L      n by n, unit lower triangular, from ILSQ.REDUCE_QUADRATIC
%     D      the n conditional variances, from the same
%     Z_HAT  the n decorrelated estimates, from the same
%
%   Example:
%     W = [6.29 5.98 0.54; 5.98 6.29 2.34; 0.54 2.34 6.29]; x_hat = [5.45; 3.10; 2.97];
%     reduced = ilsq.reduce_quadratic(W, x_hat);
%     z = ilsq.bootstrap(reduced.L, reduced.d, reduced.z_hat)

[varargout{1:max(nargout, 1)}] = ilsq_mex('bootstrap', varargin{:});
end
