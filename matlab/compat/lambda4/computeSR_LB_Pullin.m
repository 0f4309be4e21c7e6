function SR = computeSR_LB_Pullin(L, d)
%COMPUTESR_LB_PULLIN The lower bound on the success rate from the shortest integer vector.
%   The covariance is L' * diag(D) * L.
%
%   Example:
%     SR = computeSR_LB_Pullin([1 0; 0.4 1], [0.05 0.02])

SR = rate_as_given('pull_in_lower_bound', covariance_of(L, d));
end
