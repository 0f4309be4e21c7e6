function test_miles()
%TEST_MILES The MILES folder against brute force.
check_examples(fileparts(which('sils')));
B = [3 1 2; 1 4 3; 2 1 5; 1 1 1; 0 2 1];
y = [7.3; -2.1; 4.4; 0.2; 1.9];
wide = [9 9 9];
points = brute_force(@(x) sum((y - B * x) .^ 2), -wide, wide);
check(isequal(sils(B, y, 3), points(:, 1:3)) && isequal(sils(B, y'), points(:, 1)));

[R, Z, reduced_y] = sils_reduction(B, y);
check(isequal(triu(R), R) && abs(round(det(Z))) == 1);
check_near(norm(reduced_y - [R; zeros(2, 3)] * [1; 2; 3]), norm(y - B * Z * [1; 2; 3]), 1e-12);
check(isequal(Z * sils_search(R, reduced_y, 3), points(:, 1:3)));
check(isequal(Z * sils_search(R, reduced_y(1:3)), points(:, 1)));

[X, r] = mlambda(inv(B' * B), B \ y, 2);
check(isequal(X, points(:, 1:2)));
check_near(r, sum((B * (X - B \ y)) .^ 2), 1e-10);

points = brute_force(@(x) sum((y - B * x) .^ 2), [-1 0 1], [1 2 4]);
check(isequal(obils(B, y, [-1.5 -0.2 0.1], [1.9 2 4]), points(:, 1)));

[R, reduced_y, l, u, p] = obils_reduction(B, y, [-1; 0; 1], [1; 2; 4]);
x(p, 1) = obils_search(R, reduced_y, l, u);
check(isequal(x, points(:, 1), obils(B, y, [-1 0 1], [1 2 4], 1)) && isequal(ils(B, y, 2), sils(B, y, 2)));
check_near(R' * [R, reduced_y], B(:, p)' * [B(:, p), y], 1e-13);

for matrix = {B, B', [B, B(:, 1)], B(1, :)}
    M = matrix{1};
    [m, n] = size(M);
    [R, piv, rotated] = qrmcp(M, y(1:m));
    check(isequal(size(R), [min(m, n), n]) && isequal(triu(R), R) && isequal(sort(piv), 1:n));
    check_near(R' * [R, rotated(1:min(m, n))], M(:, piv)' * [M(:, piv), y(1:m)], 1e-13);
    check_near(norm(rotated), norm(y(1:m)), 1e-14);
    for k = 1:min(m - 1, n)
        check(R(k, k) ^ 2 <= sum(R(k:end, k:end) .^ 2, 1) + 1e-12);
    end
end

[~, values] = brute_force(@(x) sum((y(1:3) - B' * x) .^ 2), -ones(1, 5), 2 * ones(1, 5));
[x, flag] = ubils(B', y(1:3), -1.5 * ones(5, 1), 2.5 * ones(5, 1), [], 60);
check_near([sum((y(1:3) - B' * x) .^ 2), flag], [values(1), 0], 1e-12);
randn('state', 1);
lastwarn('');
[x, flag] = ubils(randn(20, 70), randn(20, 1), -3 * ones(70, 1), 3 * ones(70, 1), 1, 0.05);
check(flag == 1 && all(abs(x) <= 3) && isempty(lastwarn()));
check_error(@() ubils(B', y(1:3), zeros(5, 1), 0.5 * ones(5, 1)), 'emptyBox', 'bounds');
check_error(@() obils([B, B(:, 1)], y, 0, 1), 'rankDeficient', 'B');
warning('off', 'ilsq:zeroMatrix');
check(isequal(ubils(zeros(1, 2), 1, [-0.5; 2], [4; 4]), [0; 2]));

A = [1; -1; 2; 3; 1];
points = brute_force(@(z) sum(((y - B * z) - A * (A \ (y - B * z))) .^ 2), -wide, wide);
[Xhat, Zhat] = mils(A, B, y, 2);
check(isequal(Zhat, points(:, 1:2)));
check_near(Xhat, A \ (y - B * Zhat), 1e-10);
[X, Z] = smils(A, B, y, 2);
check(isequal(X, Xhat) && isequal(Z, Zhat) && isequal(smils(A, B, y), mils(A, B, y)));

% The toolbox takes neither complex problems nor stacks, so the drop-ins do not.
check_error(@() sils(1i * B, y), 'complex', 'B');
check_error(@() ubils(B, [y, y], 0, 1), 'size', 'y');
check_error(@() sils([B, B(:, 1) + B(:, 2)], y), 'rankDeficient', 'B');
check_error(@() obils(B, y, [0 0 0.2], [1 1 0.8]), 'emptyBox', 'bounds');
end
