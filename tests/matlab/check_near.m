function check_near(actual, expected, tolerance, varargin)
%CHECK_NEAR Fail unless the shapes match and the values agree, relative to the largest.
check(isequal(size(actual), size(expected)), varargin{:});
if ~isempty(expected)
    check(abs(actual - expected) <= tolerance * max(abs(expected(:))) | (isnan(actual) & isnan(expected)), varargin{:});
end
end
