function Q = covariance_of(L, d)
%COVARIANCE_OF L' * diag(D) * L.

Q = ilsq_mex({'ltdl_product', 'L', 'd'}, L, d);
end
