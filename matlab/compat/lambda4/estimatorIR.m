function x = estimatorIR(a)
%ESTIMATORIR Round each entry of A. Halves round away from zero.
%
%   Example:
%     x = estimatorIR([0.3; 1.6])

x = estimate_as_given('rounding', a, eye(max(numel(a), 1)), ones(max(numel(a), 1), 1));
end
