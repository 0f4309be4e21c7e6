function varargout = babai(varargin)
%BABAI Babai's point of a reduced standard form.
%   [Z, SQ_NORM] = ILSQ.BABAI(R, Y_BAR) rounds the last unknown, substitutes it, and
%   so on.
%
%   Inputs:
%     R      n by n, upper triangular, from ILSQ.REDUCE_STANDARD
%     Y_BAR  the n reduced observations, from the same
%
%   Example:
%     R = [2 1; 0 1]; y_bar = [3.2; 1.4];
%     z = ilsq.babai(R, y_bar)

[varargout{1:max(nargout, 1)}] = ilsq_mex('babai', varargin{:});
end
