function varargout = difference_test(varargin)
%DIFFERENCE_TEST Test the difference of the two least squared norms.
%   ACCEPTED = ILSQ.DIFFERENCE_TEST(BEST, SECOND, THRESHOLD) is
%   SECOND - BEST >= THRESHOLD.
%
%   Inputs:
%     BEST       the least squared norm of a search
%     SECOND     the second least
%     THRESHOLD  what the test demands
%
%   Example:
%     accepted = ilsq.difference_test(1.2, 19.5, 15)

[varargout{1:max(nargout, 1)}] = ilsq_mex('difference_test', varargin{:});
end
