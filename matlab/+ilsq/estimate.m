function varargout = estimate(varargin)
%ESTIMATE Estimate ambiguities other than by plain least squares.
%   [X, SQ_NORMS, INFO] = ILSQ.ESTIMATE(ESTIMATOR, W, X_HAT) works on the decorrelated
%   ambiguities z. X is integer where the fix determines it, and X_HAT if none is fixed. INFO
%   also has the fields fixed, success_rate and ratio; the last two are NaN except
%   for the partial estimators that use them.
%
%   ESTIMATOR        its options
%   'rounding'
%   'bootstrapping'
%   'vectorial'      'blocks' (two halves), 'rounding' (false)
%   'partial'        'min_success_rate' (0.99), 'count' (1)
%   'partial_ratio'  'threshold' (3), 'min_fixed' (4)
%   'aperture'       'beta' (0.5)
%   'equivariant'    'alpha' (1e-6); or 'sq_radius' and 'limit' (Inf), which set INFO.averaged
%
%   All take 'reduction' (by default 'lambda'), 'node_limit' and 'time_limit'.
%
%   Inputs:
%     W      the n by n covariance matrix, symmetric and positive definite
%     X_HAT  the n float estimates
%
%   Example:
%     W = [6.29 5.98 0.54; 5.98 6.29 2.34; 0.54 2.34 6.29]; x_hat = [5.45; 3.10; 2.97];
%     [x, ~, info] = ilsq.estimate('partial', W / 30, x_hat, 'min_success_rate', 0.9)

[varargout{1:max(nargout, 1)}] = ilsq_mex('estimate', varargin{:});
end
