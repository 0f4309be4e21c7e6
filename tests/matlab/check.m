function check(condition, varargin)
%CHECK Fail, with an optional formatted description, unless CONDITION holds everywhere.
if isempty(condition) || ~all(condition(:))
    varargin{end + 1} = '';
    error('test:failed', 'Check failed. %s', sprintf(varargin{:}));
end
end
