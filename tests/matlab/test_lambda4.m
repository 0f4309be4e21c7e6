function test_lambda4()
%TEST_LAMBDA4 The methods that have no recorded calls, against their definitions.
check_examples(fileparts(which('LAMBDA')));
Q = [6.29 5.98 0.54; 5.98 6.29 2.34; 0.54 2.34 6.29] / 15;
a = [5.45; 3.10; 2.97];
sq_norms_of = @(x) sum((x - a) .* (Q \ (x - a)));
[points, values] = brute_force(sq_norms_of, [-5 -5 -5], [12 12 12]);

inside = gammainc(values / 2, 3 / 2) <= 1 - 1e-4;
weights = exp(-values(inside) / 2);
[a_fix, sqnorm] = LAMBDA(a, Q, 9, 1e-4);
check_near(a_fix, points(:, inside) * weights' / sum(weights), 1e-10);
check_near(sqnorm, sq_norms_of(a_fix), 1e-8);
check(isequal(LAMBDA(a, Q * 1e-6, 9), points(:, 1)));

for failure_rate = {[], 0.01, 5e-4}
    [a_fix, sqnorm, nFixed] = LAMBDA(a, Q / 6, 7, failure_rate{1});
    check(isequal(a_fix, a) && sqnorm == 0 && nFixed == 0);
    [a_fix, ~, nFixed] = LAMBDA(points(:, 1) + 1e-3, Q / 6, 7, failure_rate{1}, 'surplus');
    check(isequal(a_fix, points(:, 1)) && nFixed == 3);
    % A model this weak is never fixed.
    [~, ~, nFixed] = LAMBDA(points(:, 1) + 1e-3, Q, 7, failure_rate{1});
    check(nFixed == 0);
end
partial = LAMBDA([.07; 2.95; 7.4], [.01 .005 .005; .005 .01 .005; .005 .005 4], 5, 1, .99);
check(isequal(partial(1:2), [0; 3]));

[~, ~, nFixed] = LAMBDA(a, Q, 6, 'ils', [1 1]);
check(nFixed == 2 && LAMBDA(0.6, 1, 6) == 1);
check_error(@() LAMBDA(a, Q, 6, 'other'), 'badParameter', 'ILS');
check_error(@() LAMBDA(a, Q, 6, [], [2 2]), 'size', 'blocks');
for method = 0:9
    check_error(@() LAMBDA([a; 1], Q, method), 'size', 'a_hat');
    check_error(@() LAMBDA(int64(2) ^ 53 + 1, 1, method), 'notRepresentable', 'a_hat(1)');
    check_error(@() LAMBDA(a, -Q, method), 'notPositiveDefinite', 'Qa_hat');
end
end
