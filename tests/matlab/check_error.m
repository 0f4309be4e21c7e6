function check_error(call, cause, name)
%CHECK_ERROR Fail unless CALL raises ilsq:CAUSE with NAME in its message.
try
    call();
catch raised
    check(strcmp(raised.identifier, ['ilsq:' cause]) && ~isempty(strfind(raised.message, name)), ...
        '%s raised %s: %s', func2str(call), raised.identifier, raised.message);
    return
end
check(false, '%s raised nothing.', func2str(call));
end
