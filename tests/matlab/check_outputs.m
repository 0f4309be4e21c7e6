function check_outputs(actual, expected, label)
%CHECK_OUTPUTS Fail unless shapes and integers match the recorded ones exactly, and reals closely.
for j = 1:numel(expected)
    tolerance = 1e-6;
    if all(expected{j}(:) == round(expected{j}(:))) && ~isscalar(expected{j})
        tolerance = 0;
    elseif isscalar(expected{j}) && abs(expected{j}) < 1e-6 && isscalar(actual{j})
        % A failure rate this small is what rounding leaves of 1 - SR.
        check(abs(actual{j} - expected{j}) < 1e-12, '%s, output %d', label, j);
        continue
    elseif ~isempty(expected{j}) && iscolumn(expected{j}) && ~isscalar(expected{j})
        % Ambiguities are large, and matter to a small part of a cycle.
        tolerance = min(tolerance, 1e-5 / max(abs(expected{j})));
    end
    check_near(actual{j}, expected{j}, tolerance, '%s, output %d', label, j);
end
end
