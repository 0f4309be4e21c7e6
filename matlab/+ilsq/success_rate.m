function varargout = success_rate(varargin)
%SUCCESS_RATE A success rate, or a bound on that of least squares.
%   RATE = ILSQ.SUCCESS_RATE(W) is the exact bootstrapped success rate.
%
%   The option 'formula' is 'bootstrapped', 'adop_approximation',
%   'adop_upper_bound', 'variance_lower_bound', 'eigenvalue_lower_bound',
%   'eigenvalue_upper_bound', 'pull_in_lower_bound', 'pull_in_upper_bound' or
%   'shortest_vectors_upper_bound'. It also takes 'reduction' (by default 'lambda'),
%   'node_limit' and 'time_limit'.
%
%   Inputs:
%     W  the n by n covariance matrix, symmetric and positive definite
%
%   Example:
%     W = [6.29 5.98 0.54; 5.98 6.29 2.34; 0.54 2.34 6.29];
%     rate = ilsq.success_rate(W / 30, 'formula', 'adop_upper_bound')

[varargout{1:max(nargout, 1)}] = ilsq_mex('success_rate', varargin{:});
end
