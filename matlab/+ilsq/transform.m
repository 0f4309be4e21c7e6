function varargout = transform(varargin)
%TRANSFORM Take a float solution to the reduced unknowns.
%   Z_HAT = ILSQ.TRANSFORM(Z, X_HAT) is Z' * X_HAT, each entry rounded once. With
%   it one reduction serves many float solutions.
%
%   Inputs:
%     Z      the n by n integer transformation of a reduction
%     X_HAT  the n float estimates
%
%   Example:
%     W = [6.29 5.98 0.54; 5.98 6.29 2.34; 0.54 2.34 6.29]; x_hat = [5.45; 3.10; 2.97];
%     reduced = ilsq.reduce_quadratic(W);
%     z_hat = ilsq.transform(reduced.Z, x_hat)

[varargout{1:max(nargout, 1)}] = ilsq_mex('transform', varargin{:});
end
