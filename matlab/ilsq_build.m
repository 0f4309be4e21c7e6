function ilsq_build(varargin)
%ILSQ_BUILD Build the Rust library and the MEX file.
%   ILSQ_BUILD needs cargo on the system's path and a C compiler that MEX
%   knows. It works from any folder, and puts a copy of the statically linked
%   MEX file beside the package and beside each drop-in. The Rust target follows
%   the MEX compiler and the interpreter's own architecture.
%
%   ILSQ_BUILD(FLAG, ...) passes further flags to MEX.

here = fileparts(mfilename('fullpath'));
root = fileparts(here);
is_octave = exist('OCTAVE_VERSION', 'builtin') ~= 0;
libraries = build_library(root, is_octave);

output = tempname();
mkdir(output);
sources = dir(fullfile(here, 'gateway', '*.c'));
sources = fullfile(here, 'gateway', {sources.name});
mex_file = fullfile(output, ['ilsq_mex.' mexext()]);
common = [varargin, {['-I' fullfile(root, 'include')]}, sources, libraries];
if is_octave
    flags = export_flags(output);
    [text, failed] = mkoctfile('--mex', '-o', mex_file, common{:}, flags{:});
    if failed
        error('ilsq:build', 'The MEX file did not build:\n%s', text);
    end
else
    % MATLAB's own link step exports only the gateway.
    mex('-outdir', output, '-output', 'ilsq_mex', common{:});
end

clear('functions'); % A loaded MEX file cannot be replaced.
% Octave finds no private folder inside a package, so the package's copy sits beside it.
homes = [{here}, fullfile(here, 'compat', {'lambda3', 'lambda4', 'miles', 'mlambda'}, 'private')];
for k = 1:numel(homes)
    folder = homes{k};
    if ~exist(folder, 'dir')
        mkdir(folder);
    end
    installed = fullfile(folder, ['ilsq_mex.' mexext()]);
    if exist(installed, 'file')
        delete(installed);
    end
    copyfile(mex_file, installed);
end
delete(fullfile(output, '*'));
rmdir(output);
rehash();
end

function flags = build_library(root, is_octave)
% Returns what the link step needs.
host = regexp(run_rust('rustc', '-vV'), 'host: (\S+)', 'tokens', 'once');
if is_octave
    [architecture, compiler] = deal(computer(), '');
else
    selected = mex.getCompilerConfigurations('C', 'Selected');
    if isempty(selected)
        error('ilsq:build', 'MEX has no C compiler. Install one, and run: mex -setup C');
    end
    [architecture, compiler] = deal(computer('arch'), selected(1).Name);
end
is_native = @(target) isempty(target) || strcmp(target, host{1});
output = fullfile(root, 'target');
folder = @(target) fullfile(output, repmat(target, 1, ~is_native(target)), 'release');
plan = ilsq.internal.build_plan(architecture, compiler, is_octave, folder);

command = 'build';
if ~is_native(plan.target)
    if ~exist(strtrim(run_rust('rustc', ['--print target-libdir --target ' plan.target])), 'dir')
        error('ilsq:build', 'This MEX compiler needs another Rust target. Run: rustup target add %s', plan.target);
    end
    % Only the static library, for which cargo needs no linker of that target.
    command = ['rustc --lib --crate-type staticlib --target ' plan.target];
end
run_rust('cargo', sprintf('%s --release --manifest-path "%s" --target-dir "%s"', ...
    command, fullfile(root, 'Cargo.toml'), output));
flags = plan.flags;
end

function text = run_rust(program, words)
% A desktop session often lacks the shell's path, so rustup's own folder is tried too.
[missing, ~] = system([program ' --version']);
homes = {getenv('HOME'), getenv('USERPROFILE')};
folders = fullfile(homes(~cellfun(@isempty, homes)), '.cargo', 'bin');
folders = folders(cellfun(@(folder) exist(folder, 'dir') == 7, folders));
if missing && ~isempty(folders)
    program = ['"' fullfile(folders{1}, program) '"'];
end
[failed, text] = system([program ' ' words ' 2>&1']);
if failed
    error('ilsq:build', '%s failed. Is Rust installed?\n%s', program, text);
end
end

function flags = export_flags(folder)
if ispc()
    flags = {};
    return
elseif ismac()
    flags = {'-Wl,-exported_symbol,_mexFunction'};
    return
end
script = fullfile(folder, 'exports');
file = fopen(script, 'w');
fprintf(file, '{ global: mexFunction; local: *; };\n');
fclose(file);
flags = {['-Wl,--version-script=' script], '-Wl,--gc-sections'};
end
