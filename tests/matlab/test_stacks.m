function test_stacks()
%TEST_STACKS Many problems in one call get the answers of single calls.
randn('state', 2);
for draw = {@randn, @complex_normal}
    % Each column is rows, unknowns and problems.
    for shape = [5 4 700; 2 3 9; 1 1 5; 20 17 3]'
        check_boxes(draw{1}, shape(1), shape(2), shape(3));
    end
    check_one_covariance(draw{1});
end
check_failed_problems();
check_bad_input();
end

function check_boxes(draw, m, n, problems)
[y, lower] = deal(3 * draw(m, problems), -mod(1:n, 2));
for A = {draw(m, n, problems), draw(m, n)}
    [x, sq_norms, info] = ilsq.solve_box(A{1}, y, lower, 1);
    check(isequal(size(x), [n problems]) && isequal(size(sq_norms), [1 problems]));
    check(strcmp(info.status, 'ok') && isequal(info.statuses, zeros(1, problems)));
    check(isequal(x, ilsq.solve_box(A{1}, reshape(y, m, 1, []), lower, 1, 'reduction', 'default')));
    for p = 1:problems
        [own, sq_norm, info] = ilsq.solve_box(A{1}(:, :, min(p, end)), y(:, p).', lower, 1);
        check(isequal(x(:, p), own) && isequal(info.statuses, 0));
        check_near(sq_norms(p), sq_norm, 1e-9);
    end
end
end

function check_one_covariance(draw)
[root, x_hat] = deal(draw(6, 6), 10 * draw(6, 40));
W = root * root';
[best, least] = ilsq.solve_quadratic(W, x_hat);
[x, sq_norms, info] = ilsq.solve_quadratic(W, reshape(x_hat, 6, 1, []), 'count', 3);
check(isequal(size(x), [6 3 40]) && isequal(size(sq_norms), [1 3 40]) && isequal(info.statuses, zeros(1, 40)));
check(isequal(best, squeeze(x(:, 1, :))));
check_near(least, sq_norms(1:3:end), 1e-9);
for p = 1:40
    [own, own_norms] = ilsq.solve_quadratic(W, x_hat(:, p), 'count', 3);
    check(isequal(x(:, :, p), own));
    check_near(sq_norms(:, :, p), own_norms, 1e-9);
end
end

function check_failed_problems()
[A, y] = deal(randn(3, 3, 10), randn(3, 10));
expected = ilsq.solve_box(A, y, [], []);
[A(1, 1, 2), y(3, 5), A(:, 2, 7)] = deal(NaN, Inf, 0);
expected(:, [2 5 7]) = NaN;
[x, sq_norms, info] = check_warning(@() ilsq.solve_box(A, y, [], []), 'refused', '3 of 10');
check_near(x, expected, 0);
check(strcmp(info.status, 'notAllOk') && isequal(info.statuses, [0 -9 0 0 -9 0 -12 0 0 0]));
check(isequal(isinf(sq_norms), info.statuses < 0));

[x, sq_norms, info] = check_warning(@() ilsq.solve_quadratic(1, [0.2 NaN 2.9], 'count', 2), 'refused', 'problem 2');
check_near(x, cat(3, [0 1], [NaN NaN], [3 2]), 0);
check(isequal(info.statuses, [0 -9 0]) && all(isinf(sq_norms(:, :, 2))));

[~, ~, info] = check_warning(@() ilsq.solve_box(zeros(2), eye(2), [], []), 'refused', '2 of 2');
check(isequal(info.statuses, [-12 -12]));

[x, ~, info] = check_warning(@() ilsq.solve_box(randn(20), randn(20, 3), -9, 9, 'node_limit', 1), 'nodeLimit', 'limit');
check(strcmp(info.status, 'notAllOk') && all(info.statuses == 1) && all(abs(x(:)) <= 9));
end

function check_bad_input()
[A, y] = deal(randn(3, 2, 4), randn(3, 4));
check_error(@() ilsq.solve_box(A, y, 0, 1, 'count', 2), 'unsupported', 'count');
check_error(@() ilsq.solve_box(A, y, 0, 1, 'reduction', 'lll'), 'unsupported', 'reduction');
check_error(@() ilsq.solve_box(A, y(:, 1), 0, 1), 'size', '4 pages of A');
check_error(@() ilsq.solve_box(A, y', 0, 1), 'size', 'y must have 3 rows');
check_error(@() ilsq.solve_box(A, y, zeros(2, 4), 1), 'size', 'lower');
check_error(@() ilsq.solve_box(A, y, [0 2], 1), 'emptyBox', 'index 2');
check_error(@() ilsq.solve_box(NaN(3, 2), y, 0, 1), 'notFinite', 'A(1)');
check_error(@() ilsq.solve_quadratic(-eye(3), y), 'notPositiveDefinite', 'W');
check_error(@() ilsq.solve_quadratic(repmat(eye(3), 1, 1, 4), y), 'size', 'W');
check_error(@() ilsq.solve_standard(A, y), 'size', 'A');
end
