function samples = computeNumSamples(P, varargin)
%COMPUTENUMSAMPLES The samples that estimate a probability P to within E (0.01), by Chebyshev.
%   SAMPLES = COMPUTENUMSAMPLES(P, E, PROB)
%
%   A larger error has at most the probability PROB (0.01).
%
%   Example:
%     samples = computeNumSamples(0.9)

[e, prob] = defaults(varargin, 0.01, 0.01);
if ~(isnumeric(P) && all(P(:) >= 0 & P(:) <= 1) && e > 0 && prob > 0)
    error('ilsq:badParameter', 'P must be a probability, and e and prob positive.');
end
samples = floor(1 + P .* (1 - P) / (prob * e ^ 2));
end
