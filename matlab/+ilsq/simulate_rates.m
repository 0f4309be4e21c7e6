function varargout = simulate_rates(varargin)
%SIMULATE_RATES Monte Carlo success and failure rates.
%   [SUCCESS, FAILURE] = ILSQ.SIMULATE_RATES(RULE, W) each hold the estimate and the
%   ends of its 95% interval. RULE is 'rounding', 'bootstrapping', 'least_squares',
%   'ratio_test', 'difference_test' or 'aperture'.
%
%   The options are 'threshold' (3 for the ratio, 15 for the difference), 'beta'
%   (0.5), 'samples' (100000), 'seed' (0), 'reduction', 'node_limit' and 'time_limit'.
%
%   Inputs:
%     W  the n by n covariance matrix, symmetric and positive definite
%
%   Example:
%     W = [6.29 5.98 0.54; 5.98 6.29 2.34; 0.54 2.34 6.29];
%     [success, failure] = ilsq.simulate_rates('ratio_test', W / 30, 'threshold', 2)

[varargout{1:max(nargout, 1)}] = ilsq_mex('simulate_rates', varargin{:});
end
