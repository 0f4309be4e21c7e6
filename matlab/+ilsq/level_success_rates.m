function varargout = level_success_rates(varargin)
%LEVEL_SUCCESS_RATES Bootstrapped success rates from conditional variances.
%   [TRAILING, SINGLE] = ILSQ.LEVEL_SUCCESS_RATES(D) are rows. TRAILING(k) is the rate of
%   the entries from k on, and SINGLE(k) that of entry k if those after it are right.
%
%   Inputs:
%     D  the n conditional variances of ILSQ.LTDL or ILSQ.REDUCE_QUADRATIC
%
%   Example:
%     trailing = ilsq.level_success_rates([0.05 0.02])

[varargout{1:max(nargout, 1)}] = ilsq_mex('level_success_rates', varargin{:});
end
