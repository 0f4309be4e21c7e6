function [x, nFixed] = estimatorIAB(a, L, d, varargin)
%ESTIMATORIAB Bootstrap if every conditional residual is below BETA / 2, and otherwise return A.
%   [X, NFIXED] = ESTIMATORIAB(A, L, D, BETA, MAXFR)
%
%   BETA (0.5) is above 0 and at most 1. A positive MAXFR replaces it by the largest that
%   fails no more often. The covariance of A is L' * diag(D) * L.
%
%   Example:
%     [x, nFixed] = estimatorIAB([0.3; 1.6], [1 0; 0.4 1], [0.2 0.1], 0.9)

[beta, maxFR] = defaults(varargin, 0.5, 0);
if maxFR > 0
    beta = ilsq_mex({'aperture_for_failure_rate', 'L'}, covariance_of(L, d), maxFR, 'reduction', 'none');
end
[x, ~, info] = estimate_as_given('aperture', a, L, d, 'beta', beta);
nFixed = info.fixed;
end
