function test_mlambda()
%TEST_MLAMBDA The MLAMBDA folder against its definitions.
check_examples(fileparts(which('ldlp')));
W = [6.29 5.98 0.54; 5.98 6.30 2.34; 0.54 2.34 6.28] / 40;
a = [5.45; 3.10; 2.97];
[points, values] = brute_force(@(x) sum((x - a) .* (W \ (x - a))), [-5 -5 -5], [12 12 12]);

[L, d, P, permuted] = ldlp(W, a);
check_near(L' * diag(d) * L, P * W * P', 1e-14);
check(isequal(permuted, P * a) && d(3) == min(diag(W)) && isequal(size(d), [1 3]));
[~, ~, P] = ldlp(eye(2), [1; 2]);
check(isequal(P, [0 1; 1 0]));

[L, d, Z, reduced] = reduction(W, a);
check_near(Z' * L' * diag(d) * L * Z, W, 1e-12);
check_near(Z' * reduced, a, 1e-12);
next = diag(L, -1)' - round(diag(L, -1)');
check(d(1:2) + next .^ 2 .* d(2:3) >= d(2:3) * (1 - 1e-12));
[X, r] = search(L, d, reduced, 3);
check(isequal(Z' * X, points(:, 1:3), mlambda(W, a, 3)) && isequal(search(L, d, reduced), X(:, 1)));
check_near(r, values(1:3), 1e-10);
check_error(@() ldlp(-W, a), 'notPositiveDefinite', 'W');
end
