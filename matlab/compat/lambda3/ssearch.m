function [afixed, sqnorm] = ssearch(ahat, L, D, ncands)
%SSEARCH The NCANDS (2) integer vectors closest to AHAT, whose covariance is L' * diag(D) * L.
%
%   Example:
%     [afixed, sqnorm] = ssearch([0.3; 1.6], [1 0; 0.4 1], [0.2 0.1], 2)

if nargin < 4 || isempty(ncands)
    ncands = 2;
end
[afixed, sqnorm] = ilsq_mex({'search_quadratic', 'L', 'D', 'ahat'}, L, D, ahat, 'count', ncands);
end
