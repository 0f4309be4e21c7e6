function test_time_limit()
%TEST_TIME_LIMIT A stopped call says so, and gives the best so far.
%   No check depends on the machine's speed. Either the work would take years, or the limit is so
%   short that it has passed when the clock is first read.
randn('state', 4);
[A, y] = deal(randn(103, 100), 30 * randn(103, 1));
[W, x_hat, sq_residual] = ilsq.to_quadratic(A, y);
limits = {'time_limit', 0.02, 'node_limit', Inf};
solves = {@() ilsq.solve_standard(A, y, limits{:}), 0; @() ilsq.solve_box(A, y, -99, 99, limits{:}), 0
    @() ilsq.solve_ellipsoid(A, y, 1e4, limits{:}), 0; @() ilsq.solve_quadratic(W, x_hat, limits{:}), sq_residual};
for solve = solves'
    [x, sq_norm, info] = check_warning(solve{1}, 'stopped', 'time_limit');
    check(strcmp(info.status, 'stopped') && isequal(x, round(x)));
    check_near(sq_norm + solve{2}, norm(y - A * x) ^ 2, 1e-6);
end

limits{2} = 1e-12;
[L, d] = ilsq.ltdl(W);
R = chol(A' * A);
others = {@() ilsq.solve_mixed(A(:, 1), A(:, 2:end), y, limits{:})
    @() ilsq.search_quadratic(L, d, x_hat, limits{:})
    @() ilsq.search_standard(R, R * x_hat, limits{:})
    @() ilsq.search_radius(R, R * x_hat, 200, limits{:})
    @() ilsq.reduce_standard(A, 'reduction', 'korkine_zolotareff', limits{:})
    @() ilsq.estimate('equivariant', W, x_hat, limits{:})
    @() ilsq.success_rate(W, 'formula', 'pull_in_lower_bound', limits{:})
    @() ilsq.aperture_for_failure_rate(2 * W, 1e-3, limits{:})
    @() ilsq.simulate_rates('rounding', W, 'samples', 2e9, limits{:})
    @() ilsq.simulate_ratio_threshold(W, 0.1, limits{:})};
for k = 1:numel(others)
    [~] = check_warning(others{k}, 'stopped', 'time_limit');
end
result = check_warning(@() ilsq.resolve(2 * W, x_hat, limits{:}), 'stopped', 'time_limit');
check(strcmp(result.decision, 'unproven') && result.fixed == 0);
root = randn(300);
result = check_warning(@() ilsq.reduce_quadratic(root * root', 'time_limit', 1e-12), 'stopped', 'time_limit');
check(strcmp(result.status, 'stopped') && ilsq.backward_error(root * root', result) < 1e-9);

check_stacks(A, y);
[x, ~, info] = ilsq.solve_standard(eye(2), [1.2 2.9], 'time_limit', 1e6);
check(isequal(x, [1; 3], ilsq.solve_standard(eye(2), [1.2 2.9], 'time_limit', Inf)) && strcmp(info.status, 'ok'));
check_error(@() ilsq.solve_standard(1, 1, 'time_limit', 0), 'badParameter', 'time_limit');
check_error(@() ilsq.solve_standard(1, 1, 'time_limit', NaN), 'notFinite', 'time_limit');
end

function check_stacks(hard_A, hard_y)
[x, sq_norms, info] = check_warning(@() ilsq.solve_box(hard_A, [hard_y, hard_y], -99, 99, ...
    'time_limit', 0.02, 'node_limit', Inf), 'stopped', 'time_limit');
check(isequal(info.statuses, [7 7]) && all(isnan(x(:, 2))) && isinf(sq_norms(2)));

% What was proved before the stop stands, and nothing else looks like an answer.
[H, y] = deal(complex_normal(4, 4, 20000), complex_normal(4, 20000));
calls = {@(varargin) ilsq.solve_box(H, y, -1, 1, varargin{:}), 3
    @(varargin) ilsq.solve_box(real(H(:, :, 1)), repmat(real(y), 1, 20), -1, 1, varargin{:}), 3
    @(varargin) ilsq.mimo.detect(H, y, 4, varargin{:}), 3
    @(varargin) ilsq.mimo.llr(H, y, 4, 1, 'clip', 1, varargin{:}), 2};
for call = calls'
    [expected, outputs] = deal(call{1}(), cell(1, call{2}));
    [outputs{:}] = check_warning(@() call{1}('time_limit', 1e-12), 'stopped', 'time_limit');
    [found, info] = deal(outputs{1}, outputs{end});
    proved = info.statuses == 0;
    check(strcmp(info.status, 'notAllOk') && all(info.statuses(~proved) == 7) && all(isnan(found(:, end))));
    check(all(isnan(outputs{end - 1}(:, end)) | isinf(outputs{end - 1}(:, end))));
    check(isequal(found(:, proved), expected(:, proved)));
end
end
