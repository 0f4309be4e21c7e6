function [L, d, Z, a] = reduction(W, a)
%REDUCTION Reduce a covariance matrix to W = Z' * L' * diag(D) * L * Z, by PREDUCTION.
%   A becomes inv(Z') * A, so an integer vector z of SEARCH maps back as Z' * z.
%
%   Example:
%     [L, d, Z, a] = reduction([6.29 5.98; 5.98 6.29], [5.45; 3.10])

reduced = ilsq_mex({'reduce_quadratic', 'W', 'a'}, W, a, 'reduction', 'preduction');
[L, d, Z, a] = deal(reduced.L, reduced.d', reduced.Z_inverse, reduced.z_hat);
end
