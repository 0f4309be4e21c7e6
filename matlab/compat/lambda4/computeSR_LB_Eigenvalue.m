function SR = computeSR_LB_Eigenvalue(Q)
%COMPUTESR_LB_EIGENVALUE The lower bound on the success rate from the greatest eigenvalue of Q.
%
%   Example:
%     SR = computeSR_LB_Eigenvalue([6.29 5.98; 5.98 6.29] / 20)

SR = rate_as_given('eigenvalue_lower_bound', Q);
end
