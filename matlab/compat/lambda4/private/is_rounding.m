function rounding = is_rounding(type)
%IS_ROUNDING Whether a block estimator is 'IR' and not 'ILS', which is the default.

rounding = isequal(strcmpi(type, 'IR'), true);
if ~(isempty(type) || rounding || isequal(strcmpi(type, 'ILS'), true))
    error('ilsq:badParameter', 'The block estimator must be ''ILS'' or ''IR''.');
end
end
