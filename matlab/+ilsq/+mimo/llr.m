function varargout = llr(varargin)
%LLR Max-log likelihood ratios of the bits of QAM symbols sent over a MIMO channel.
%   [LLRS, INFO] = ILSQ.MIMO.LLR(H, Y, ORDER, NOISE_VARIANCE) has an entry for each
%   of the BITS of ILSQ.MIMO.DETECT. It is the max-log value of
%   log(P(bit = 0) / P(bit = 1)), so positive means 0: the least norm(y - H * s)^2
%   with the bit 1, less the least with the bit 0, over NOISE_VARIANCE.
%
%   INFO is as in ILSQ.MIMO.DETECT. A problem that was refused, or not begun in
%   time, has NaN for its ratios.
%
%   Options:
%     'clip'  limits the ratios to between -clip and clip (Inf), which shortens the search
%     'scale', 'labels', 'node_limit' and 'time_limit' are as in ILSQ.MIMO.DETECT
%
%   Inputs:
%     H, Y, ORDER     as in ILSQ.MIMO.DETECT
%     NOISE_VARIANCE  the mean of abs(noise)^2 in one complex entry of Y: a positive
%                     scalar, or one for each problem
%
%   See also ILSQ.MIMO.DETECT.
%
%   Example:
%     H = [1, 0.5i; -0.3, 1 + 0.2i]; y = H * [1 + 3i; -3 - 1i] / sqrt(10) + 0.05;
%     llrs = ilsq.mimo.llr(H, y, 16, 0.1, 'clip', 8)

[varargout{1:max(nargout, 1)}] = ilsq_mex('mimo_llr', varargin{:});
end
