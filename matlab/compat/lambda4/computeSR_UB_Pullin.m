function SR = computeSR_UB_Pullin(L, d)
%COMPUTESR_UB_PULLIN The upper bound on the success rate from n short independent integer vectors.
%   The covariance is L' * diag(D) * L.
%
%   Example:
%     SR = computeSR_UB_Pullin([1 0; 0.4 1], [0.05 0.02])

SR = rate_as_given('shortest_vectors_upper_bound', covariance_of(L, d));
end
