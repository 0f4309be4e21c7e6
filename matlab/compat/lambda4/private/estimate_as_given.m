function [x, sq_norms, info] = estimate_as_given(estimator, a, L, d, varargin)
%ESTIMATE_AS_GIVEN One of the library's estimators, without any decorrelation.

[x, sq_norms, info] = ilsq_mex({'estimate', 'method', 'L', 'a'}, estimator, covariance_of(L, d), a, ...
    'reduction', 'none', varargin{:});
end
