function varargout = search_quadratic(varargin)
%SEARCH_QUADRATIC Search a reduced quadratic form.
%   [Z, SQ_NORMS, INFO] = ILSQ.SEARCH_QUADRATIC(L, D, Z_HAT) is Schnorr and
%   Euchner's search. The options are 'count', 'node_limit' and 'time_limit'.
%
%   Inputs:
%     L      n by n, unit lower triangular, from ILSQ.REDUCE_QUADRATIC
%     D      the n conditional variances, from the same
%     Z_HAT  the n decorrelated estimates, from the same
%
%   Example:
%     W = [6.29 5.98 0.54; 5.98 6.29 2.34; 0.54 2.34 6.29]; x_hat = [5.45; 3.10; 2.97];
%     reduced = ilsq.reduce_quadratic(W, x_hat);
%     z = ilsq.search_quadratic(reduced.L, reduced.d, reduced.z_hat, 'count', 2)

[varargout{1:max(nargout, 1)}] = ilsq_mex('search_quadratic', varargin{:});
end
