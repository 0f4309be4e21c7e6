function varargout = check_warning(call, cause, text)
%CHECK_WARNING Fail unless CALL warns ilsq:CAUSE with TEXT in its message, and return CALL's outputs.
before = warning('error', ['ilsq:' cause]);
restore = onCleanup(@() warning(before)); %#ok<NASGU>
check_error(call, cause, text);
warning('off', ['ilsq:' cause]);
[varargout{1:nargout}] = call();
end
