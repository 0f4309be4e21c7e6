function X = ils(varargin)
%ILS The former name of SILS.
%
%   Example:
%     X = ils([2 1; 1 3; 0 1], [3.2; 4.1; 0.7], 2)

X = sils(varargin{:});
end
