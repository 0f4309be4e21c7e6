function varargout = condition_number(varargin)
%CONDITION_NUMBER The 2-norm condition number of a covariance matrix.
%   KAPPA = ILSQ.CONDITION_NUMBER(W) is the square of the search ellipsoid's
%   elongation.
%
%   Inputs:
%     W  the n by n covariance matrix, symmetric and positive definite
%
%   Example:
%     W = [6.29 5.98 0.54; 5.98 6.29 2.34; 0.54 2.34 6.29];
%     kappa = ilsq.condition_number(W)

[varargout{1:max(nargout, 1)}] = ilsq_mex('condition_number', varargin{:});
end
