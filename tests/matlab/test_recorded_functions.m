function test_recorded_functions(file, folder, expected_count)
%TEST_RECORDED_FUNCTIONS The functions on the path repeat what those of TU Delft's toolbox returned.
recorded = load(file);
calls = recorded.calls(strcmp({recorded.calls.folder}, folder));
check(numel(calls) == expected_count, '%d calls', numel(calls));
for k = 1:numel(calls)
    actual = cell(size(calls(k).outputs));
    [actual{:}] = feval(calls(k).name, calls(k).inputs{:});
    check_outputs(actual, calls(k).outputs, sprintf('%s, call %d', calls(k).name, k));
end
end
