function z = complex_normal(varargin)
%COMPLEX_NORMAL An array of circular Gaussian numbers of unit variance.
z = complex(randn(varargin{:}), randn(varargin{:})) / sqrt(2);
end
