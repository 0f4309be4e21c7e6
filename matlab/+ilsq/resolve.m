function varargout = resolve(varargin)
%RESOLVE Decide, fix and update one GNSS epoch.
%   RESULT = ILSQ.RESOLVE(W, X_HAT, B_HAT, Q_B, Q_BX) takes n float ambiguities X_HAT
%   with covariance W, p real parameters B_HAT with covariance Q_B, and their p by n
%   covariance Q_BX with the ambiguities. The last three may be left out.
%
%   RESULT.decision is 'fixed', 'partial', 'weak_model', 'ratio_too_low' or 'unproven'.
%   The other fields are x, is_fixed (which entries of x are integers), b, Q_b, fixed
%   (how many), ratio, success_rate, probability, variance_factor and status.
%
%   With the option 'quality' (n numbers, higher for better) the worst ambiguities are
%   left out first, and with 'groups' (n labels) those of one label go together.
%   Groups without a quality are ranked by their variances. With 'combination_fallback'
%   (false), integer combinations are tried when the ranked subsets fail. The other
%   options are 'failure_rate' (0.001), 'min_ratio' (1), 'min_fixed' (4),
%   'reduction', 'node_limit' and 'time_limit'.
%
%   Example:
%     W = [0.02 0.01; 0.01 0.03] / 4; x_hat = [3.02; -0.97];
%     b_hat = 1.5; Q_b = 0.01; Q_bx = [0.005 0.006];
%     result = ilsq.resolve(W, x_hat, b_hat, Q_b, Q_bx)

[varargout{1:max(nargout, 1)}] = ilsq_mex('resolve', varargin{:});
end
