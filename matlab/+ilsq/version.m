function varargout = version(varargin)
%VERSION The version of the library.
%   TEXT = ILSQ.VERSION() is 'major.minor.patch'.
%
%   Example:
%     text = ilsq.version()

[varargout{1:max(nargout, 1)}] = ilsq_mex('version', varargin{:});
end
