function test_recorded(file, version, expected_count)
%TEST_RECORDED The LAMBDA on the path repeats what TU Delft's toolbox returned.
recorded = load(file);
calls = recorded.(version);
check(numel(calls) == expected_count);
for k = 1:numel(calls)
    expected = calls(k).outputs;
    actual = cell(size(expected));
    [actual{:}] = LAMBDA(calls(k).inputs{:});
    for j = 1:numel(expected)
        if all(expected{j}(:) == round(expected{j}(:)))
            check(isequal(actual{j}, expected{j}), 'call %d, output %d', k, j);
        elseif j == 1 % Ambiguities are large, and matter to a small part of a cycle.
            check_near(actual{j}, expected{j}, 1e-5 / max(abs(expected{j}(:))), 'call %d', k);
        else
            check_near(actual{j}, expected{j}, 1e-6, 'call %d, output %d', k, j);
        end
    end
    check(isequal(LAMBDA(calls(k).inputs{:}), actual{1}), 'call %d with one output', k);
end
end
