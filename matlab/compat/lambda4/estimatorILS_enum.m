function [X, sqnorm] = estimatorILS_enum(a, L, d, varargin)
%ESTIMATORILS_ENUM ESTIMATORILS within a squared radius.
%   [X, SQNORM] = ESTIMATORILS_ENUM(A, L, D, P, CHI2)
%
%   Fewer than P (1) vectors within CHI2, by default that of COMPUTEINITIALELLIPSOID, is
%   an error.
%
%   Example:
%     [X, sqnorm] = estimatorILS_enum([0.3; 1.6], [1 0; 0.4 1], [0.2 0.1], 2)

[p, Chi2] = defaults(varargin, 1, []);
[X, sqnorm] = estimatorILS(a, L, d, p);
if isempty(Chi2)
    Chi2 = computeInitialEllipsoid(a, L, d, p);
end
if ~(sqnorm(end) <= Chi2)
    error('ilsq:fewerPoints', 'Fewer than %d integer vectors lie within Chi2.', p);
end
end
