function varargout = ratio_threshold(varargin)
%RATIO_THRESHOLD Look up the fixed failure-rate ratio threshold.
%   THRESHOLD = ILSQ.RATIO_THRESHOLD(N, SUCCESS_RATE, FAILURE_RATE) is for N
%   ambiguities with that bootstrapped success rate. The table covers the failure
%   rates 0.001 and 0.01; a larger one gets the next stricter of those.
%
%   Inputs:
%     N             the number of ambiguities
%     SUCCESS_RATE  from 0 to 1
%     FAILURE_RATE  the share of all cases that may be accepted and wrong
%
%   Example:
%     threshold = ilsq.ratio_threshold(12, 0.95, 0.001)

[varargout{1:max(nargout, 1)}] = ilsq_mex('ratio_threshold', varargin{:});
end
