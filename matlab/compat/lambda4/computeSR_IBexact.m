function [SR, trailing, each] = computeSR_IBexact(d)
%COMPUTESR_IBEXACT The bootstrapped success rate, from the conditional variances D.
%   TRAILING(k) is that of the entries from k on, and EACH(k) that of entry k alone.
%
%   Example:
%     [SR, trailing, each] = computeSR_IBexact([0.05 0.02])

[trailing, each] = ilsq_mex({'level_success_rates', 'd'}, d);
SR = trailing(1);
end
