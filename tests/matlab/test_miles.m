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

A = [1; -1; 2; 3; 1];
points = brute_force(@(z) sum(((y - B * z) - A * (A \ (y - B * z))) .^ 2), -wide, wide);
[Xhat, Zhat] = mils(A, B, y, 2);
check(isequal(Zhat, points(:, 1:2)));
check_near(Xhat, A \ (y - B * Zhat), 1e-10);

check_error(@() sils([B, B(:, 1) + B(:, 2)], y), 'rankDeficient', 'B');
check_error(@() obils(B, y, [0 0 0.2], [1 1 0.8]), 'emptyBox', 'bounds');
end
