function varargout = resolve(varargin)
%RESOLVE Decide, fix and update one GNSS epoch.
%   RESULT = ILSQ.RESOLVE(W, X_HAT, B_HAT, Q_B, Q_BX) has the fields x, b, Q_b, fixed,
%   ratio, success_rate and decision: 'fixed', 'partial', 'weak_model',
%   'ratio_too_low' or 'unproven'. The last three arguments may be left out.
%
%   The options are 'failure_rate' (0.001), 'min_ratio' (2), 'min_fixed' (4),
%   'reduction' and 'node_limit'.
%
%   Example:
%     W = [0.02 0.01; 0.01 0.03] / 4; x_hat = [3.02; -0.97];
%     b_hat = 1.5; Q_b = 0.01; Q_bx = [0.005 0.006];
%     result = ilsq.resolve(W, x_hat, b_hat, Q_b, Q_bx)

[varargout{1:max(nargout, 1)}] = ilsq_mex('resolve', varargin{:});
end
