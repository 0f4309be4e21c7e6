function varargout = aperture_for_failure_rate(varargin)
%APERTURE_FOR_FAILURE_RATE The aperture that keeps a failure rate.
%   BETA = ILSQ.APERTURE_FOR_FAILURE_RATE(W, FAILURE_RATE) is the largest 'beta' at which
%   aperture bootstrapping fixes wrongly no more often. It takes 'reduction' (by default
%   'lambda'), 'node_limit' and 'time_limit'.
%
%   Inputs:
%     W             the n by n covariance matrix, symmetric and positive definite
%     FAILURE_RATE  above 0 and at most 1
%
%   Example:
%     beta = ilsq.aperture_for_failure_rate([0.09 0.02; 0.02 0.06], 0.01)

[varargout{1:max(nargout, 1)}] = ilsq_mex('aperture_for_failure_rate', varargin{:});
end
