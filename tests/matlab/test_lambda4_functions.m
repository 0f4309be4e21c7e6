function test_lambda4_functions()
%TEST_LAMBDA4_FUNCTIONS What has no recorded calls, against its definition.
L = [1 0 0; 0.4 1 0; -0.3 0.2 1];
d = [0.09 0.03 0.02];
a = [0.45; 3.10; -1.97];
Q = L' * diag(d) * L;
[points, values] = brute_force(@(x) sum((x - a) .* (Q \ (x - a))), [-6 -6 -6], [8 8 8]);
mean_of = @(X, s) X * exp(-s' / 2) / sum(exp(-s / 2));

[x, count] = estimatorBIE(a, L, d, 40);
check(count == sum(values <= 40) && count > 2);
check_near(x, mean_of(points(:, 1:count), values(1:count)), 1e-12);
for arguments_of_fallback = {{1}, {40, 2}}
    [x, count] = estimatorBIE(a, L, d, arguments_of_fallback{1}{:});
    check(count == 0);
    check_near(x, mean_of(points(:, 1:17), values(1:17)), 1e-12);
end

[pairs, sq_norms] = brute_force(@(x) sum((x - a(2:3)) .* (Q(2:3, 2:3) \ (x - a(2:3)))), [-6 -6], [8 8]);
inside = sq_norms <= -2 * log(1e-9);
trailing = mean_of(pairs(:, inside), sq_norms(inside));
expected = [a(1) + Q(1, 2:3) * (Q(2:3, 2:3) \ (trailing - a(2:3))); trailing];
[x, nFixed, SR] = estimatorPAR(a, L, d, 5, 0.99, 1e-9);
check_near([x; nFixed; SR], [expected; 2; prod(erf(1 ./ sqrt(8 * d(2:3))))], 1e-12);
area = pi * -2 * log(1e-9) * sqrt(d(2) * d(3));
[x, nFixed, subset_SR, count] = estimatorPAR_BIE(a, L, d, 1.01 * area, 1e-9);
check_near([x; nFixed; subset_SR; count], [expected; 2; SR; sum(inside)], 1e-12);
[~, nFixed] = estimatorPAR_BIE(a, L, d, 1e-3);
check(nFixed == 1);

% The failure rate of an aperture, as Teunissen's sum over the wrong integer vectors.
residuals = L' \ points(:, any(points ~= 0));
failure_at = @(beta) sum(prod(erf((residuals + beta / 2) ./ sqrt(2 * d')) / 2 - erf((residuals - beta / 2) ./ sqrt(2 * d')) / 2));
for beta = [0.3 0.8]
    for side = [-1 1]
        [~, nFixed] = estimatorIAB([beta / 2 * (1 + side * 1e-3); 0; 0], L, d, [], failure_at(beta));
        check(nFixed == 3 * (side < 0));
    end
end

check(computeFFRTcoeff(0.001, 0.0009, 9) == 1 && computeFFRTcoeff(0.01, 0.21, 9) == 0);
bounds = arrayfun(@(rate) computeFFRTcoeff(rate, 0.2, 9), [1e-5 5e-4 1e-3 0.01 0.5]);
check(isequal(sign(diff([0 bounds 1])), [1 0 1 1 0 1]));
[~, ~, nFixed] = estimatorIA_FFRT(a, L, d, 0.5);
check(nFixed == 3);

rand('state', 1);
exact = computeSR_IBexact(d);
[SR, FR] = Ps_LAMBDA(Q, 0, 9, 0, 3);
check(abs(SR - exact) < 0.005 && abs(SR + FR - 1) < 1e-12 && Ps_LAMBDA(Q, 0, 9, 0, 3) ~= SR);
rates = arrayfun(@(estimator) computeSR_Numerical(Q, 0, 200000, estimator), [1 2 5]);
check(rates(1) > exact - 0.002 && rates(1) < computeSR_UB_Pullin(L, d) + 0.002 && rates(3) < rates(2));
check(abs(computeSR_Numerical(Q, 0, 200000, 4, [1 1 1]) - exact) < 0.003);
[SR, FR] = computeSR_Numerical(Q, 0, 200000, 7, 0.8);
check(abs(FR - failure_at(0.8)) < 0.002 && abs(SR - computeSR_IBexact(d / 0.64)) < 0.003);
[SR, FR, seconds] = computeSR_Numerical(Q, 1, 100000, 6, 0.01);
check(SR > 0.3 && FR < 0.011 && seconds > 0);

% The nearest 200 points all lie on one axis, so a unit vector has to complete them.
check_near(computeSR_UB_Pullin(eye(2), [1e4 0.05]), computeSR_IBexact([1e4 0.05]), 1e-12);
check_error(@() estimatorILS_enum(a, L, d, 2, values(2) - 1e-3), 'fewerPoints', 'Chi2');
check_error(@() decomposeLtDL(diag([1 1e-13])), 'notPositiveDefinite', 'Q');
check_error(@() Ps_LAMBDA(tril(Q)), 'asymmetric', 'Q');
check_error(@() transformZ(1, 1, int64(2) ^ 53 + 1), 'notRepresentable', 'iZt(1)');
check_error(@() estimatorIAB(a, L, d, 1.1), 'badParameter', 'beta');
check_error(@() estimatorVIB(a, L, -d), 'notPositiveDefinite', 'd');
end
