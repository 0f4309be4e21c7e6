function varargout = search_standard(varargin)
%SEARCH_STANDARD Search a reduced standard form.
%   [Z, SQ_NORMS, INFO] = ILSQ.SEARCH_STANDARD(R, Y_BAR) minimizes
%   norm(Y_BAR - R * z)^2 for an upper triangular R.
%
%   The options 'lower' and 'upper' add a box, and 'alpha' adds
%   norm(R * z) <= alpha. 'count', 'search', 'node_limit' and 'time_limit' are as in
%   the solve calls.
%
%   Inputs:
%     R      n by n, upper triangular, from ILSQ.REDUCE_STANDARD
%     Y_BAR  the n reduced observations, from the same
%
%   Example:
%     R = [2 1; 0 1]; y_bar = [3.2; 1.4];
%     z = ilsq.search_standard(R, y_bar, 'count', 3, 'search', 'pohst')

[varargout{1:max(nargout, 1)}] = ilsq_mex('search_standard', varargin{:});
end
