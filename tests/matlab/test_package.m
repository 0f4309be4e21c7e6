function test_package(folder)
%TEST_PACKAGE Every choice of the package gives the right result.
check_examples(fullfile(folder, '+ilsq'));
A = [3 1 2; 1 4 3; 2 1 5; 1 1 1];
y = [7.3; -2.1; 4.4; 0.2];
objective = @(x) sum((y - A * x) .^ 2);
[free, values] = brute_force(objective, [-9 -9 -9], [9 9 9]);
check_quadratic_form(A, y, free(:, 1:3));
check_standard_form(A, y, free, values);
check_ambiguity_resolution();
end

function check_quadratic_form(A, y, best)
[W, x_hat] = ilsq.to_quadratic(A, y);
for reduction = {'default', 'none', 'lambda', 'mreduction', 'minreduction', 'preduction'}
    check(isequal(ilsq.solve_quadratic(W, x_hat, 'count', 3, 'reduction', reduction{1}), best));
    it = ilsq.swap(ilsq.gauss_transform(ilsq.reduce_quadratic(W, x_hat, 'reduction', reduction{1}), 3, 1), 2);
    check(ilsq.backward_error(W, it) < 1e-14);
    z = ilsq.search_quadratic(it.L, it.d, ilsq.transform(it.Z, x_hat), 'count', 3);
    check(isequal(ilsq.map_back_quadratic(it.Z_inverse, z), best));
end
[L, d, p] = ilsq.ltdl_pivoted(W);
check_near(L' * diag(d) * L, W(p, p), 1e-14);
check_near(ilsq.condition_number(W), cond(W), 1e-12);
check_near(ilsq.adop(W), det(W) ^ (1 / 6), 1e-12);
end

function check_standard_form(A, y, free, values)
for reduction = {'none', 'sorted_qr', 'lll', 'plll', 'effective_lll', 'korkine_zolotareff', 'vblast'}
    [x, sq_norms, info] = ilsq.solve_standard(A, y, 'count', 2, 'reduction', reduction{1}, 'search', 'pohst');
    check(isequal(x, free(:, 1:2)) && strcmp(info.status, 'ok') && info.nodes > 0);
    check_near(sq_norms, values(1:2), 1e-12);
    it = ilsq.reduce_standard(A, y, 'reduction', reduction{1}, 'delta', 0.75);
    check_near(it.Q * it.R, A * it.Z, 1e-13);
    [y_bar, sq_residual] = ilsq.project(it.Q, y);
    check(isequal(it.Z * ilsq.search_radius(it.R, y_bar, mean(values(4:5)) - sq_residual), free(:, 1:4)));
end
check(isequal(size(ilsq.search_radius(it.R, y_bar, 0)), [3 0]));

inside = free(:, all(free >= 0 & free <= 1));
[x, ~, info] = ilsq.solve_box(A, y, 0, 1, 'count', 20);
check(isequal(x, inside) && strcmp(info.status, 'fewerPoints'));
it = ilsq.reduce_standard(A, y, 'lower', 0, 'upper', 1);
check(isequal(it.Z * ilsq.search_standard(it.R, it.y_bar, 'lower', it.z_lower, 'upper', it.z_upper), inside(:, 1)));

inside = free(:, sum((A * free) .^ 2) <= 25);
check(isequal(ilsq.solve_ellipsoid(A, y, 5, 'count', 2), inside(:, 1:2)));
it = ilsq.reduce_standard(A, y, 'reduction', 'clll', 'alpha', 5);
for search = {'default', 'schnorr_euchner'}
    check(isequal(it.Z * ilsq.search_standard(it.R, it.y_bar, 'alpha', 5, 'search', search{1}), inside(:, 1)));
end
end

function check_ambiguity_resolution()
W = diag([0.09 0.01 0.008 0.006 0.004]);
x_hat = [0.49; 1.02; -2.05; 3.01; 0.03];
truth = round(x_hat);
for estimator = {'rounding', 'bootstrapping', 'vectorial'}
    check(isequal(ilsq.estimate(estimator{1}, W, x_hat), truth));
end
for estimator = {'partial', 'partial_ratio'}
    [x, ~, info] = ilsq.estimate(estimator{1}, W, x_hat);
    check(info.fixed == 4 && info.success_rate > 0.99);
    check_near(x, [0.49; truth(2:5)], 1e-14);
end
check(isequal(ilsq.estimate('aperture', W, x_hat), x_hat));

Q_bx = [0.01 0.02 0 0.01 0];
result = ilsq.resolve(W, x_hat, 2, 1, Q_bx, 'min_ratio', 3);
check(strcmp(result.decision, 'partial') && result.fixed == 4);
check_near(result.b, 2 - Q_bx * (W \ (x_hat - result.x)), 1e-12);
[b, Q_b] = ilsq.fixed_solution(W, x_hat, 2, 1, Q_bx, result.x, 4);
check_near([b, Q_b], [result.b, result.Q_b], 1e-12);
result = ilsq.resolve(0.001 * (eye(6) + 1), [1 2 3.5 4 5 6] + 0.01, 'quality', [9 8 1 7 6 5], 'groups', [1 2 3 3 4 5]);
check(strcmp(result.decision, 'partial') && isequal(result.x(result.is_fixed), [1; 2; 5; 6]));
check(result.probability > 0.99 && result.variance_factor == 1);
weak_last = {diag([0.001 * ones(1, 5), 1]), (1:6) + 0.01, 'groups', [1 1 2 2 3 3]};
result = ilsq.resolve(weak_last{:});
check(result.fixed == 4);
result = ilsq.resolve(weak_last{:}, 'min_fixed', 5, 'combination_fallback', true);
check(result.fixed == 5);
result = ilsq.resolve(W, x_hat, 'min_fixed', 5);
check(strcmp(result.decision, 'weak_model') && isempty(result.b));

exact = prod(erf(1 ./ sqrt(8 * diag(W))));
check_near(ilsq.success_rate(W), exact, 1e-12);
check(ilsq.success_rate(W, 'formula', 'pull_in_lower_bound') < exact);
check(ilsq.success_rate(W, 'formula', 'eigenvalue_upper_bound') > exact);
[success, failure] = ilsq.simulate_rates('least_squares', W, 'seed', 3);
check(abs(success(1) - exact) < success(3) - success(2) && abs(success(1) + failure(1) - 1) < 1e-12);
check(ilsq.simulate_ratio_threshold(W, 0.01) > 1);
check(ilsq.ratio_test(0, 1, 3) && ~ilsq.difference_test(1, 2, 3));
end
