function mu = ratio_bound(failure_rate, d)
%RATIO_BOUND The bound on s1 / s2 of the fixed failure-rate test, for these conditional variances.

untested = 1 - computeSR_IBexact(d);
mu = computeFFRTcoeff(failure_rate, untested, numel(d));
if untested < failure_rate
    mu = 1;
end
end
