function test_complex()
%TEST_COMPLEX Complex problems against their real form, with all real parts above the imaginary ones.
randn('state', 3);
[A, y] = deal(complex_normal(4, 3), 4 * complex_normal(4, 1));
real_matrix = @(A) [real(A), -imag(A); imag(A), real(A)];
stacked = @(x) [real(x); imag(x)];
for problem = {A, y; real(A), y; A, real(y); sparse(A), single(y).'}'
    [B, b] = deal(real_matrix(full(problem{1})), stacked(double(problem{2}(:))));
    check_same(@ilsq.solve_standard, problem, {B, b});
    check_same(@ilsq.solve_ellipsoid, [problem; {4}], {B, b, 4});
    check_same(@ilsq.solve_box, [problem; {[-1 0 -2]; 1}], {B, b, [-1 0 -2 -1 0 -2], 1});
    check_same(@ilsq.solve_box, [problem; {[]; complex(Inf, -1)}], {B, b, [], [Inf Inf Inf -1 -1 -1]});
    check_same(@ilsq.solve_box, [problem; {[1i, -1, 2 - 1i]; 3}], {B, b, [0 -1 2 1 0 -1], 3});
end
[W, x_hat] = deal(inv(A' * A), A \ y);
check_same(@ilsq.solve_quadratic, {W, x_hat}, {real_matrix(W), stacked(x_hat)});

[x, z, sq_norms] = ilsq.solve_mixed(A(:, 1), A(:, 2:3), y, 'count', 2);
[real_x, real_z, real_norms] = ilsq.solve_mixed(real_matrix(A(:, 1)), real_matrix(A(:, 2:3)), stacked(y), 'count', 2);
check(isequal(stacked(z), real_z));
check_near([stacked(x); sq_norms], [real_x; real_norms], 1e-10);
[x, z] = ilsq.solve_mixed([], A, y);
check(isequal(size(x), [0 1]) && isequal(z, ilsq.solve_standard(A, y)));
check(isequal(ilsq.solve_box(1, 0.2 + 0.9i, 0, 1, 'count', 9), [1i, 1 + 1i, 0, 1]));
for upper = {complex(3, 0), complex(single(3), single(0)), complex(sparse(3), sparse(0))}
    check(ilsq.solve_box(1, 2 + 2i, 0, upper{1}) == 2);
end

% Errors count rows and unknowns as the caller does.
check_error(@() ilsq.solve_standard(A, y(1:3)), 'size', 'y must have 4 entries, not 3');
check_error(@() ilsq.solve_mixed(A(1:3, 1), A, y), 'size', 'A must have 4 rows, not 3');
check_error(@() ilsq.solve_standard(A, [y(1:3); complex(0, NaN)]), 'notFinite', 'y(4)');
check_error(@() ilsq.solve_standard([A(:, 1:2), zeros(4, 1)], y), 'rankDeficient', 'index 3');
check_error(@() ilsq.solve_box(A, y, [0 0 2i], 1), 'emptyBox', 'index 3');
check_error(@() ilsq.solve_box(A, y, zeros(6, 1), 1), 'size', 'lower must have 3 entries');
check_error(@() ilsq.solve_quadratic([2 1i; 1i 2], [0 0]), 'asymmetric', 'Hermitian at (2,1)');
check_error(@() ilsq.solve_box(real(A), real(y), 1i, 3), 'complex', 'lower');
check_error(@() ilsq.solve_ellipsoid(A, y, 1i), 'complex', 'alpha');
check_error(@() ilsq.reduce_standard(A), 'complex', 'A');
end

function check_same(solve, complex_problem, real_problem)
[x, sq_norms] = solve(complex_problem{:}, 'count', 3);
[real_x, real_norms] = solve(real_problem{:}, 'count', 3);
check(isequal([real(x); imag(x)], real_x), func2str(solve));
check_near(sq_norms, real_norms, 1e-10);
end
