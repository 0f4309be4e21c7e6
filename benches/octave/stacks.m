function stacks(passes)
%STACKS Time stacks of 10^4 problems from Octave, beside the C batch call on the same data.
%   Each time is the median of PASSES (21) calls. After ilsq_build, run from the checkout on Linux:
%
%     octave --path matlab --path benches/octave --eval stacks

if nargin < 1
    passes = 21;
end
remove_timer = build_timer(); %#ok<NASGU>
randn('state', 1);
rand('state', 1);

% 4 by 4 16-QAM at 21.3 dB, where about 1% of the vectors are detected wrongly.
[problems, variance, spacing, clip] = deal(1e4, 4 / 10 ^ 2.13, 2 / sqrt(10), 8);
normal = @(varargin) complex(randn(varargin{:}), randn(varargin{:})) / sqrt(2);
through = @(H, s) reshape(sum(H .* s, 2), 4, []);
H = normal(4, 4, problems);
levels = complex(floor(4 * rand(1, 4, problems)), floor(4 * rand(1, 4, problems)));
y = through(H, spacing * (levels - 1.5 - 1.5i)) + sqrt(variance) * normal(4, problems);

% The same problems with the levels 0 to 3 as unknowns: complex, and then in real form.
shifted = y / spacing + through(H, 1.5 + 1.5i);
[A, b] = deal(zeros(8, 8, problems), real_form(shifted));
A(:, 1:2:end, :) = reshape(real_form(H), 8, 4, []);
A(:, 2:2:end, :) = reshape(real_form(1i * H), 8, 4, []);

% Twelve ambiguities, whose covariance has three long axes.
directions = randn(12, 3);
W = directions * directions' + 0.004 * (eye(12) + 1);
x_hat = chol(W)' * randn(12, problems);

[~, x] = batch_seconds(A, b);
assert(isequal(x, ilsq.solve_box(A, b, 0, 3), round(real_form(ilsq.mimo.detect(H, y, 16)) / spacing + 1.5)));

cases = {
    'solve_box, real', 3, @() ilsq.solve_box(A, b, 0, 3), {A, b}
    'solve_box, complex', 3, @() ilsq.solve_box(H, shifted, 0, 3), {A, b}
    'mimo.detect, symbols', 1, @() ilsq.mimo.detect(H, y, 16), {A, b}
    'mimo.detect, with bits', 3, @() ilsq.mimo.detect(H, y, 16), {A, b}
    'mimo.llr', 2, @() ilsq.mimo.llr(H, y, 16, variance), {A, b, Inf}
    'mimo.llr, clipped at 8', 2, @() ilsq.mimo.llr(H, y, 16, variance, 'clip', clip), ...
        {A, b, clip * variance / spacing ^ 2}
    'solve_quadratic, n = 12, two points', 3, @() ilsq.solve_quadratic(W, x_hat, 'count', 2), {W, x_hat}
};
fprintf('| call | Octave ms | C ms | ratio |\n| --- | --- | --- | --- |\n');
for row = cases'
    [outputs, seconds] = deal(cell(1, row{2}), zeros(passes, 2));
    for pass = 1:passes
        start = tic();
        [outputs{:}] = row{3}();
        seconds(pass, 1) = toc(start);
        [seconds(pass, 2), ~] = batch_seconds(row{4}{:});
    end
    typical = median(seconds, 1);
    fprintf('| %s | %.2f | %.2f | %.2f |\n', row{1}, 1e3 * typical, typical(1) / typical(2));
end
end

function parts = real_form(z)
parts = reshape([real(z(:)), imag(z(:))]', 2 * size(z, 1), []);
end

function remove = build_timer()
% Builds batch_seconds in a temporary folder, which lasts as long as the result is kept.
here = fileparts(mfilename('fullpath'));
root = fullfile(here, '..', '..');
[gateway, folder] = deal(fullfile(root, 'matlab', 'gateway'), tempname());
mkdir(folder);
[text, failed] = mkoctfile('--mex', '-Wall', '-Wextra', '-Werror', '-o', fullfile(folder, 'batch_seconds.mex'), ...
    ['-I' gateway], ['-I' fullfile(root, 'include')], fullfile(here, 'batch_seconds.c'), ...
    fullfile(gateway, 'clock.c'), fullfile(gateway, 'qam.c'), fullfile(root, 'target', 'release', 'libilsq.a'));
assert(~failed, 'The timer did not build: %s', text);
addpath(folder);
remove = onCleanup(@() remove_folder(folder));
end

function remove_folder(folder)
rmpath(folder);
delete(fullfile(folder, '*'));
rmdir(folder);
end
