function varargout = qr_pivoted(varargin)
%QR_PIVOTED QR of any shape and rank, taking the shortest remaining column first.
%   [R, ROTATED, P] = ILSQ.QR_PIVOTED(A, Y) gives A(:, P) = Q * R, less any rows of zeros,
%   and ROTATED = Q' * Y.
%
%   Inputs:
%     A  any m by n matrix
%     Y  m entries
%
%   Example:
%     [R, rotated, p] = ilsq.qr_pivoted([3 0 1; 4 2 0], [1; 2])

[varargout{1:max(nargout, 1)}] = ilsq_mex('qr_pivoted', varargin{:});
end
