function SR = computeSR_LB_Variance(Q)
%COMPUTESR_LB_VARIANCE The lower bound on the success rate from the variances of Q.
%
%   Example:
%     SR = computeSR_LB_Variance([6.29 5.98; 5.98 6.29] / 20)

SR = rate_as_given('variance_lower_bound', Q);
end
