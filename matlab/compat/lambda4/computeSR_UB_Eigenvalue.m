function SR = computeSR_UB_Eigenvalue(Q)
%COMPUTESR_UB_EIGENVALUE The upper bound on the success rate from the least eigenvalue of Q.
%
%   Example:
%     SR = computeSR_UB_Eigenvalue([6.29 5.98; 5.98 6.29] / 20)

SR = rate_as_given('eigenvalue_upper_bound', Q);
end
