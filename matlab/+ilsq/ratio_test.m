function varargout = ratio_test(varargin)
%RATIO_TEST Test the ratio of the two least squared norms.
%   ACCEPTED = ILSQ.RATIO_TEST(BEST, SECOND, THRESHOLD) is SECOND / BEST >= THRESHOLD.
%   A perfect fit passes.
%
%   Inputs:
%     BEST       the least squared norm of a search
%     SECOND     the second least
%     THRESHOLD  what the test demands
%
%   Example:
%     accepted = ilsq.ratio_test(1.2, 9.5, 3)

[varargout{1:max(nargout, 1)}] = ilsq_mex('ratio_test', varargin{:});
end
