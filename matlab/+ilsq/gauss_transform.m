function varargout = gauss_transform(varargin)
%GAUSS_TRANSFORM Apply one integer Gauss transformation.
%   REDUCED = ILSQ.GAUSS_TRANSFORM(REDUCED, ROW, COLUMN) makes
%   abs(REDUCED.L(ROW, COLUMN)) <= 1/2, for ROW > COLUMN, and updates the rest.
%
%   Inputs:
%     REDUCED  a result of ILSQ.REDUCE_QUADRATIC
%     ROW      from 2 to n
%     COLUMN   from 1 to ROW - 1
%
%   Example:
%     W = [6.29 5.98 0.54; 5.98 6.29 2.34; 0.54 2.34 6.29];
%     reduced = ilsq.gauss_transform(ilsq.reduce_quadratic(W, 'reduction', 'none'), 2, 1)

[varargout{1:max(nargout, 1)}] = ilsq_mex('gauss_transform', varargin{:});
end
