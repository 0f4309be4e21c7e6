function varargout = defaults(given, varargin)
%DEFAULTS The GIVEN optional arguments, with a default for each that is absent or empty.

varargout = varargin;
for k = 1:min(numel(given), numel(varargin))
    if ~isempty(given{k})
        varargout{k} = given{k};
    end
end
end
