function test_lambda3()
%TEST_LAMBDA3 The helpers and the fixed failure-rate method against their definitions.
check_examples(fileparts(which('LAMBDA')));
Q = [6.29 5.98 0.54; 5.98 6.29 2.34; 0.54 2.34 6.29] / 40;
a = [5.45; 3.10; 2.97];

[L, D] = ldldecom(Q);
check_near(L' * diag(D) * L, Q, 1e-14);
check(isequal(size(D), [1 3]) && isequal(triu(L), eye(3)));
[points, values] = brute_force(@(x) sum((x - a) .* (Q \ (x - a))), [-5 -5 -5], [12 12 12]);
for search = {@ssearch, @lsearch}
    [afixed, sqnorm] = search{1}(a, L, D, 4);
    check(isequal(afixed, points(:, 1:4)));
    check_near(sqnorm, values(1:4), 1e-10);
end
check(abs(L' \ (bootstrap(a, L) - a)) <= 0.5);

[Qz, Z, L, D, zhat, iZt] = decorrel(Q, a);
check_near(Qz, Z' * Q * Z, 1e-12);
check_near(zhat, Z' * a, 1e-14);
check(isequal(iZt * Z', eye(3)) && max(max(abs(tril(L, -1)))) <= 0.5);

P0 = 0.9999 * prod(erf(1 ./ sqrt(8 * D(2:3))));
[zpar, sqnorm, Qzpar, Zpar, Ps, nfixed, zfixed] = parsearch(zhat, Qz, Z, L, D, P0, 2);
check(nfixed == 2 && Ps > P0 && isequal(Zpar, Z(:, 2:3)) && isequal(zfixed(2:3, :), zpar));
check_near(sqnorm, sum((zpar - zhat(2:3)) .* (Qzpar \ (zpar - zhat(2:3)))), 1e-10);
check_near(zfixed(1, :), zhat(1) + Qz(1, 2:3) * (Qzpar \ (zpar - zhat(2:3))), 1e-10);

check(ratioinv(0.001, 0.0005, 8) == 1 && ratioinv(0.001, 0.1, 8) < ratioinv(0.01, 0.1, 8));
for fraction = [0.02 1]
    near = points(:, 1) + fraction * (a - points(:, 1));
    [afixed, sqnorm, Ps, ~, ~, nfixed, mu] = LAMBDA(near, 3 * Q, 6, 'p0', 0.01, 'MU', []);
    check(mu == ratioinv(0.01, 1 - Ps, 3) && nfixed == 3 * (sqnorm(1) / sqnorm(2) <= mu));
    check(isequal(afixed, near) == (fraction == 1));
end

check(isequal(LAMBDA(single(a'), sparse(Q), int8(5), 'NCANDS', uint8(1), 'P0', 0), points(:, 1)));
check(isequal(LAMBDA([2.5 -2.5], eye(2), 3), [3; -3]) && isequal(LAMBDA(0.4, 0.01, 5), [0 1]));
check_error(@() LAMBDA(a, Q, 1, 'candidates', 2), 'badParameter', 'candidates');
check_error(@() LAMBDA(a, Q, 7), 'badParameter', 'method');
for method = 1:6
    check_error(@() LAMBDA([], Q, method), 'empty', 'ahat');
    check_error(@() LAMBDA(a, tril(Q), method), 'asymmetric', 'Qahat');
end

setenv('ILSQ_NODE_LIMIT', '1');
warning('error', 'ilsq:nodeLimit');
check_error(@() LAMBDA(a, Q, 1, 'ncands', 50), 'nodeLimit', 'ILSQ_NODE_LIMIT');
end
