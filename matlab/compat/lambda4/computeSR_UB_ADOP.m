function SR = computeSR_UB_ADOP(ADOP, n)
%COMPUTESR_UB_ADOP The upper bound on the success rate of N ambiguities from their ADOP.
%
%   Example:
%     SR = computeSR_UB_ADOP(0.15, 8)

SR = rate_as_given('adop_upper_bound', diag(equal_variances(ADOP, n)));
end
