function varargout = detect(varargin)
%DETECT Maximum-likelihood detection of QAM symbols sent over a MIMO channel.
%   [SYMBOLS, BITS, INFO] = ILSQ.MIMO.DETECT(H, Y, ORDER) finds, for each of the p
%   columns y of Y, the n symbols s with the least norm(y - H * s). By default the
%   symbols have unit mean energy and the Gray labels of 3GPP TS 38.211, section 5.1.
%
%   SYMBOLS is n by p. BITS is n * log2(ORDER) by p, and a column holds the first
%   symbol's bits in the standard's order, then the second's, and so on.
%
%   INFO.status is 'ok' if every problem was proved, and INFO.statuses tells how
%   each ended, as in ILSQ.SOLVE_BOX. One that was refused, or not begun in time,
%   has NaN for its symbols and bits.
%
%   Options:
%     'scale'       each part of a symbol is this times +-1, +-3 and so on
%     'labels'      an integer for each of those amplitudes, from the lowest up, whose
%                   highest bit comes first; the real and imaginary parts' bits alternate
%     'node_limit'  for each problem (1e8); reaching it raises the warning ilsq:nodeLimit
%     'time_limit'  in seconds, for them all (Inf); reaching it raises ilsq:stopped
%
%   Inputs:
%     H      the m by n channel of any rank, or a page of one for each problem
%     Y      the received vectors, m by p or m by 1 by p
%     ORDER  4, 16, 64, 256 or 1024
%
%   See also ILSQ.MIMO.LLR.
%
%   Example:
%     H = [1, 0.5i; -0.3, 1 + 0.2i]; y = H * [1 + 3i; -3 - 1i] / sqrt(10) + 0.05;
%     [symbols, bits] = ilsq.mimo.detect(H, y, 16)

[varargout{1:max(nargout, 1)}] = ilsq_mex('mimo_detect', varargin{:});
end
