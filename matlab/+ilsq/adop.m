function varargout = adop(varargin)
%ADOP The ambiguity dilution of precision.
%   ADOP = ILSQ.ADOP(W) is det(W)^(1 / (2 * n)), in cycles.
%
%   Inputs:
%     W  the n by n covariance matrix, symmetric and positive definite
%
%   Example:
%     W = [6.29 5.98 0.54; 5.98 6.29 2.34; 0.54 2.34 6.29];
%     adop = ilsq.adop(W)

[varargout{1:max(nargout, 1)}] = ilsq_mex('adop', varargin{:});
end
