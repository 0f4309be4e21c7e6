function [afixed, sqnorm] = lsearch(varargin)
%LSEARCH The same as SSEARCH: the points do not depend on how they are searched for.
%
%   Example:
%     [afixed, sqnorm] = lsearch([0.3; 1.6], [1 0; 0.4 1], [0.2 0.1], 2)

[afixed, sqnorm] = ssearch(varargin{:});
end
