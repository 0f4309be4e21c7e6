function afixed = bootstrap(ahat, L)
%BOOTSTRAP Round the last entry of AHAT, condition the others on it through L, and so on.
%
%   Example:
%     afixed = bootstrap([0.3; 1.6], [1 0; 0.4 1])

afixed = ilsq_mex({'bootstrap', 'L', 'L', 'ahat'}, L, ones(size(L, 1), 1), ahat);
end
