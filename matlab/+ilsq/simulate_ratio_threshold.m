function varargout = simulate_ratio_threshold(varargin)
%SIMULATE_RATIO_THRESHOLD Simulate a ratio threshold for one covariance.
%   THRESHOLD = ILSQ.SIMULATE_RATIO_THRESHOLD(W, FAILURE_RATE) is the least ratio at
%   which wrong fixes are that rare. The options are 'samples' (100000), 'seed' (0),
%   'node_limit' and 'time_limit'.
%
%   Inputs:
%     W             the n by n covariance matrix, symmetric and positive definite
%     FAILURE_RATE  the share of all cases that may be accepted and wrong
%
%   Example:
%     W = [6.29 5.98 0.54; 5.98 6.29 2.34; 0.54 2.34 6.29];
%     threshold = ilsq.simulate_ratio_threshold(W / 30, 0.005)

[varargout{1:max(nargout, 1)}] = ilsq_mex('simulate_ratio_threshold', varargin{:});
end
