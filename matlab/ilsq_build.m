function ilsq_build(varargin)
%ILSQ_BUILD Build the Rust library and the MEX file.
%   ILSQ_BUILD needs cargo on the system's path and a C compiler that MEX
%   knows. It works from any folder, and puts a copy of the statically linked
%   MEX file beside the package and beside each drop-in.
%
%   ILSQ_BUILD(FLAG, ...) passes further flags to MEX.

here = fileparts(mfilename('fullpath'));
root = fileparts(here);
library = build_library(root);

output = tempname();
mkdir(output);
sources = dir(fullfile(here, 'gateway', '*.c'));
sources = fullfile(here, 'gateway', {sources.name});
mex_file = fullfile(output, ['ilsq_mex.' mexext()]);
common = [varargin, {['-I' fullfile(root, 'include')]}, sources, {library}, system_libraries()];
if exist('OCTAVE_VERSION', 'builtin')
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
homes = [{here}, fullfile(here, 'compat', {'lambda3', 'lambda4', 'miles'}, 'private')];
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

function library = build_library(root)
target = fullfile(root, 'target');
cargo = 'cargo';
% A desktop session often lacks the shell's path.
installed_by_rustup = fullfile(getenv('HOME'), '.cargo', 'bin', 'cargo');
[missing, ~] = system('cargo --version');
if missing && exist(installed_by_rustup, 'file')
    cargo = ['"' installed_by_rustup '"'];
end
[failed, text] = system(sprintf('%s build --release --manifest-path "%s" --target-dir "%s" 2>&1', ...
    cargo, fullfile(root, 'Cargo.toml'), target));
if failed
    error('ilsq:build', 'cargo could not build the library:\n%s', text);
end
library = fullfile(target, 'release', 'libilsq.a');
if ispc() && exist(fullfile(target, 'release', 'ilsq.lib'), 'file')
    library = fullfile(target, 'release', 'ilsq.lib');
end
end

function libraries = system_libraries()
if ispc()
    libraries = {'-lws2_32', '-luserenv', '-lntdll', '-ladvapi32', '-lbcrypt'};
elseif ismac()
    libraries = {};
else
    libraries = {'-lpthread', '-ldl', '-lm'};
end
end

function flags = export_flags(folder)
if ismac()
    flags = {'-Wl,-exported_symbol,_mexFunction'};
    return
end
script = fullfile(folder, 'exports');
file = fopen(script, 'w');
fprintf(file, '{ global: mexFunction; local: *; };\n');
fclose(file);
flags = {['-Wl,--version-script=' script], '-Wl,--gc-sections'};
end
