function plan = build_plan(architecture, compiler, is_octave, folder)
%BUILD_PLAN The Rust target, the library file and the further flags for building the MEX file.
%   ARCHITECTURE is that of the interpreter, which need not be the machine's: MATLAB's
%   computer('arch'), or Octave's computer(). COMPILER is the name of the MEX compiler.
%   FOLDER(TARGET) is where cargo leaves the library. PLAN has the fields target, which is
%   empty for the compiler's own, and flags, which include the library.

has = @(text, pattern) ~isempty(regexpi(text, pattern, 'once'));
processors = {'^(win64|maci64|glnxa64|x86_64)', 'x86_64'; '^(maca64|aarch64|arm64)', 'aarch64'; '^(win32|i.86)', 'i686'};
processor = processors(cellfun(@(pattern) has(architecture, pattern), processors(:, 1)), 2);
windows_libraries = {'ws2_32', 'userenv', 'ntdll', 'advapi32', 'bcrypt'};
file = 'libilsq.a';
if has(architecture, '^win|mingw')
    % Rust's default there is MSVC, whose libraries MinGW cannot link.
    if is_octave || has(compiler, 'mingw|gcc|gnu')
        [platform, libraries] = deal('pc-windows-gnu', strcat('-l', windows_libraries));
    else
        [platform, libraries, file] = deal('pc-windows-msvc', strcat(windows_libraries, '.lib'), 'ilsq.lib');
    end
elseif has(architecture, '^mac|darwin')
    [platform, libraries] = deal('apple-darwin', {});
else
    [platform, libraries] = deal('', {'-lpthread', '-ldl', '-lm'});
    if has(architecture, '^glnx|linux-gnu$')
        platform = 'unknown-linux-gnu';
    end
end
plan.target = '';
if ~isempty(processor) && ~isempty(platform)
    plan.target = [processor{1} '-' platform];
end

library = fullfile(folder(plan.target), file);
if is_octave
    plan.flags = [{library}, libraries];
elseif has(platform, 'windows')
    % MEX itself would look for -lws2_32 only as a .lib file, and takes no .a file. This variable goes
    % to the linker as it is.
    plan.flags = {['LINKLIBS="' library '" ' strjoin(libraries) ' $LINKLIBS']};
else
    % Older releases compile with -ansi, which a later -std overrides.
    plan.flags = [{'CFLAGS=$CFLAGS -std=gnu99', library}, libraries];
end
end
