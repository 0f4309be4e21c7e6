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
check(isequaln(ratioinv(0.001, [-1 0.001 0.26 0.9 2], 38), [NaN; 1; 0; 0; NaN]) && ratioinv(0.01, 0.5, 99) == 0);
check_near(ratioinv(0.001, 0.255, 8), ratioinv(0.001, 0.25, 8) / 2, 1e-9);
between = [ratioinv(0.001, [0.00101 0.259], 1); ratioinv(0.01, [0.0101 0.4999], 70)];
check(between > 0 & between < 1);
check(isequal(ldldecom(tril(Q)), ldldecom(Q)) && isequal(LAMBDA(a, Q, 1, 'mu', 3, 'P0', 7), points(:, 1:2)));
check(isequal(LAMBDA([0.1; 0.2], [1e-4 9e-9; 0 1e-4], 4), [0; 0]));
check_error(@() LAMBDA(a, Q, 6, 'mu', 3), 'badParameter', 'mu');
check_near(pi * chistart([4 9], eye(2), [0 0], 50, 2) * 6, 100, 1e-12);
partial = LAMBDA([.07; 2.95; 7.4], [.01 .005 .005; .005 .01 .005; .005 .005 4], 5);
check(isequal(partial(1:2, 1), [0; 3]));
for fraction = [0.02 1]
    near = points(:, 1) + fraction * (a - points(:, 1));
    [afixed, sqnorm, Ps, ~, ~, nfixed, mu] = LAMBDA(near, 2 * Q, 6, 'p0', 0.01, 'MU', []);
    check(mu == ratioinv(0.01, 1 - Ps, 3) && nfixed == 3 * (sqnorm(1) / sqnorm(2) <= mu));
    check(isequal(afixed, near) == (fraction == 1));
end

check(isequal(LAMBDA(single(a'), sparse(Q), int8(5), 'NCANDS', uint8(1), 'P0', 0), points(:, 1)));
check(isequal(LAMBDA([2.5 -2.5], eye(2), 3), [3; -3]) && isequal(LAMBDA(0.4, 0.01, 5), [0 1]));
check_error(@() LAMBDA(a, Q, 1, 'candidates', 2), 'badParameter', 'candidates');
check_error(@() parsearch(0, 1, int64(2) ^ 53 + 1, 1, 1), 'notRepresentable', 'Z(1)');
check_error(@() LAMBDA(a, Q, 7), 'badParameter', 'method');
for method = 1:6
    check_error(@() LAMBDA([], Q, method), 'empty', 'ahat');
    check_error(@() LAMBDA(int64(2) ^ 53 + 1, 1, method), 'notRepresentable', 'ahat(1)');
    check_error(@() LAMBDA(a, tril(Q), method), 'asymmetric', 'Qahat');
end

setenv('ILSQ_NODE_LIMIT', '1');
warning('error', 'ilsq:nodeLimit');
check_error(@() LAMBDA(a, Q, 1, 'ncands', 50), 'nodeLimit', 'ILSQ_NODE_LIMIT');
end
