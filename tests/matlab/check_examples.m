function check_examples(folder)
%CHECK_EXAMPLES Run the example in the help text of every function in FOLDER but the demo.
files = dir(fullfile(folder, '*.m'));
check(numel(files) > 0);
for k = find(~strcmp({files.name}, 'demo.m'))
    example = regexp(fileread(fullfile(folder, files(k).name)), '%   Example:\n((%[^\n]*\n)+)', 'tokens', 'once');
    check(~isempty(example), '%s has no example.', files(k).name);
    check(~isempty(run_quietly(regexprep(example{1}, '(^|\n)%', '$1'))), '%s shows nothing.', files(k).name);
end
end

function shown = run_quietly(code)
shown = evalc(code);
end
