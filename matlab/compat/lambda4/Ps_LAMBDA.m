function [SR, FR] = Ps_LAMBDA(Q, varargin)
%PS_LAMBDA A success rate of ambiguity resolution, or a bound on it, and the failure rate.
%   [SR, FR] = PS_LAMBDA(Q, DECORR, METHOD, SAMPLES, ESTIMATOR, CONFIG)
%
%   Q is decorrelated unless DECORR is 0.
%
%   METHOD 1 (default)  bootstrapping, exactly
%          2            approximation from ADOP
%          3, 4         lower bound from the variances, upper bound from ADOP
%          5, 6         lower and upper bound from the eigenvalues
%          7, 8         lower and upper bound from the pull-in region
%          9            simulation, with the last three as in COMPUTESR_NUMERICAL
%
%   Example:
%     [SR, FR] = Ps_LAMBDA([6.29 5.98; 5.98 6.29] / 20)

[decorr, method] = defaults(varargin, 1, 1);
if ~(isnumeric(method) && isscalar(method) && any(method == 1:9))
    error('ilsq:badParameter', 'method must be a whole number from 1 to 9.');
end
if method == 9
    [SR, FR] = computeSR_Numerical(Q, decorr, varargin{3:end});
    return
end
formulas = {'bootstrapped', 'adop_approximation', 'variance_lower_bound', 'adop_upper_bound', ...
    'eigenvalue_lower_bound', 'eigenvalue_upper_bound', 'pull_in_lower_bound', 'shortest_vectors_upper_bound'};
SR = rate_as_given(formulas{method}, decorrelated(Q, decorr));
FR = 1 - SR;
end
