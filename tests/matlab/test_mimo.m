function test_mimo(folder)
%TEST_MIMO Hard and soft output against brute force over the constellations of 3GPP TS 38.211.
check_examples(fullfile(folder, '+ilsq', '+mimo'));
randn('state', 1);
for order = [4 16 64 256 1024]
    [symbols, bits] = constellation(order);
    check_near(mean(abs(symbols) .^ 2), 1, 1e-14);
    [found, found_bits] = ilsq.mimo.detect(1, symbols, order);
    check_near(found, symbols, 1e-15);
    check(isequal(found_bits, bits, double(ilsq.mimo.llr(1, symbols, order, 1) < 0)));
end
% Each column is receivers, senders and order. Some have fewer receivers than senders.
for link = [4 4 4; 3 3 16; 3 2 64; 2 2 256; 2 1 1024; 2 3 4; 1 2 16]'
    check_against_brute_force(link(1), link(2), link(3));
end
check_own_constellation();
check_tiny_variance();
check_long_stack();
check_failed_problems();
check_bad_input();
end

function [symbols, bits] = constellation(order)
% The formulas of sections 5.1.3 to 5.1.7, for every column of bits.
bits = dec2bin(0:order - 1)' - '0';
s = @(k) 1 - 2 * bits(k + 1, :);
switch order
    case 4
        symbols = (s(0) + 1i * s(1)) / sqrt(2);
    case 16
        symbols = (s(0) .* (2 - s(2)) + 1i * s(1) .* (2 - s(3))) / sqrt(10);
    case 64
        symbols = (s(0) .* (4 - s(2) .* (2 - s(4))) + 1i * s(1) .* (4 - s(3) .* (2 - s(5)))) / sqrt(42);
    case 256
        symbols = (s(0) .* (8 - s(2) .* (4 - s(4) .* (2 - s(6)))) + ...
            1i * s(1) .* (8 - s(3) .* (4 - s(5) .* (2 - s(7))))) / sqrt(170);
    case 1024
        symbols = (s(0) .* (16 - s(2) .* (8 - s(4) .* (4 - s(6) .* (2 - s(8))))) + ...
            1i * s(1) .* (16 - s(3) .* (8 - s(5) .* (4 - s(7) .* (2 - s(9)))))) / sqrt(682);
end
end

function check_against_brute_force(m, n, order)
[points, labels] = constellation(order);
choices = brute_force(@(k) k(1, :), ones(1, n), order * ones(1, n));
sent = reshape(points(choices), size(choices));
sent_bits = reshape(labels(:, choices(:)), [], size(choices, 2));
problems = 11;
variances = (1:problems) / order;
y = complex_normal(m, problems) * sqrt(n);
for H = {complex_normal(m, n, problems), complex_normal(m, n)}
    [symbols, bits, info] = ilsq.mimo.detect(H{1}, y, order);
    [llrs, soft_info] = ilsq.mimo.llr(H{1}, y, order, variances);
    check(strcmp({info.status, soft_info.status}, 'ok'));
    check(isequal(info.statuses, soft_info.statuses, zeros(1, problems)));
    expected = zeros(size(llrs));
    for p = 1:problems
        costs = sum(abs(y(:, p) - H{1}(:, :, min(p, end)) * sent) .^ 2, 1);
        [~, best] = min(costs);
        check_near(symbols(:, p), sent(:, best), 1e-15);
        check(isequal(bits(:, p), sent_bits(:, best)));
        for b = 1:size(bits, 1)
            expected(b, p) = (min(costs(sent_bits(b, :) == 1)) - min(costs(sent_bits(b, :) == 0))) / variances(p);
        end
    end
    check_near(llrs, expected, 1e-10);
    check_near(ilsq.mimo.llr(H{1}, y, order, 0.5), expected .* variances / 0.5, 1e-10);
    clip = 0.99 * median(abs(expected(:)));
    clipped = ilsq.mimo.llr(H{1}, reshape(y, m, 1, []), order, reshape(variances, 1, 1, []), 'clip', clip);
    check_near(clipped, max(-clip, min(clip, expected)), 1e-9);
    check(abs(clipped(abs(expected) > 1.001 * clip)) == clip);
end
end

function check_own_constellation()
% The amplitudes -3, -1, 1 and 3 are labelled 00, 01, 10 and 11.
own = {'scale', 1, 'labels', 0:3};
[symbols, bits] = ilsq.mimo.detect(1, [-0.8 + 2.5i, 7 - 9i], 16, own{:});
check(isequal(symbols, [-1 + 3i, 3 - 3i]) && isequal(bits', [0 1 1 1; 1 0 1 0]));
expected = [1.8 ^ 2 - 0.2 ^ 2; 0.5 ^ 2 - 3.5 ^ 2; 0.2 ^ 2 - 1.8 ^ 2; 0.5 ^ 2 - 1.5 ^ 2] / 2;
check_near(ilsq.mimo.llr(1, -0.8 + 2.5i, 16, 2, own{:}), expected, 1e-12);
check(ilsq.mimo.llr(1, -0.8 + 2.5i, 16, 2, 'clip', 0) == 0);
for labels = [0 1 2 2; 1 2 3 4; 0 1 2 3.5; -1 0 1 2]'
    check_error(@() ilsq.mimo.detect(1, 1, 16, 'labels', labels), 'badParameter', 'labels');
end
check_error(@() ilsq.mimo.detect(1, 1, 16, 'labels', 0:15), 'size', 'labels');
check_error(@() ilsq.mimo.detect(1, 1, 16, 'scale', 0), 'badParameter', 'scale');
end

function check_tiny_variance()
% The clip times the variance is far below the rounding error of the least cost.
[H, y] = deal(complex_normal(3, 2, 70), complex_normal(3, 70));
[~, bits] = ilsq.mimo.detect(H, y, 16);
for variance = [1e-14 1e-20 1e-300]
    check(isequal(ilsq.mimo.llr(H, y, 16, variance, 'clip', 8), 8 - 16 * bits));
end
end

function check_long_stack()
% The gateway cuts this many problems into blocks, and each must land in its own column.
problems = 2500;
[H, y, variances] = deal(complex_normal(4, 4, problems), complex_normal(4, problems), 1 + mod(1:problems, 7));
for channel = {H, H(:, :, 1), real(H), single(H)}
    [symbols, bits] = ilsq.mimo.detect(channel{1}, y, 16);
    check(isequal(symbols, ilsq.mimo.detect(channel{1}, y, 16)));
    llrs = ilsq.mimo.llr(channel{1}, y, 16, variances, 'clip', 0.1);
    for p = [1:97:problems, problems]
        own = complex(double(channel{1}(:, :, min(p, end))));
        [own_symbols, own_bits] = ilsq.mimo.detect(own, y(:, p).', 16);
        check(isequal(symbols(:, p), own_symbols) && isequal(bits(:, p), own_bits));
        check_near(llrs(:, p), ilsq.mimo.llr(own, y(:, p), 16, variances(p), 'clip', 0.1), 1e-9);
    end
end
end

function check_failed_problems()
[H, y, variances] = deal(complex_normal(3, 3, 20), complex_normal(3, 20), ones(1, 20));
[symbols, bits] = ilsq.mimo.detect(H, y, 16);
llrs = ilsq.mimo.llr(H, y, 16, 1, 'clip', 2);
[H(2, 2, 3), y(1, 9), variances([12 15])] = deal(complex(1, NaN), Inf, [NaN -1]);
[symbols(:, [3 9]), bits(:, [3 9]), llrs(:, [3 9 12 15])] = deal(NaN);

[found, found_bits, info] = check_warning(@() ilsq.mimo.detect(H, y, 16), 'refused', '2 of 20');
check_near([found; found_bits], [symbols; bits], 0);
check(strcmp(info.status, 'notAllOk') && isequal(info.statuses, -9 * isnan(bits(1, :))));
[found, info] = check_warning(@() ilsq.mimo.llr(H, y, 16, variances, 'clip', 2), 'refused', 'problem 3');
check_near(found, llrs, 1e-10);
check(isequal(find(info.statuses), [3 9 12 15]) && isequal(info.statuses([3 9 12 15]), [-9 -9 -9 -16]));

[H, y] = deal(complex_normal(8, 8, 3), complex_normal(8, 3));
[~, ~, info] = check_warning(@() ilsq.mimo.detect(H, y, 64, 'node_limit', 1), 'nodeLimit', 'node_limit');
[~, soft_info] = check_warning(@() ilsq.mimo.llr(H, y, 64, 1, 'node_limit', 1), 'nodeLimit', 'node_limit');
check([info.statuses, soft_info.statuses] == 1);
end

function check_bad_input()
[H, y] = deal(complex_normal(3, 2, 4), complex_normal(3, 4));
for order = [0 2 8 16.5 4096 -4 Inf]
    check_error(@() ilsq.mimo.detect(H, y, order), 'badParameter', 'order');
end
check_error(@() ilsq.mimo.detect(H, y, 16i), 'complex', 'order');
check_error(@() ilsq.mimo.detect(H, y), 'arguments', 'order');
check_error(@() ilsq.mimo.detect(H, y(1:2, :), 4), 'size', 'y must have 3 rows');
check_error(@() ilsq.mimo.detect(H, y(:, 1:3), 4), 'size', '4 pages of H');
check_error(@() ilsq.mimo.detect(H, reshape(y, 3, 2, 2), 4), 'size', 'page of y');
check_error(@() ilsq.mimo.detect(reshape(H, 3, 2, 2, 2), y, 4), 'size', 'H');
check_error(@() ilsq.mimo.detect([1 2; 3 4; 5, complex(6, NaN)], y, 4), 'notFinite', 'H(6)');
check_error(@() ilsq.mimo.detect(H, zeros(3, 0), 4), 'empty', 'y');
check_error(@() ilsq.mimo.detect(H, y, 4, 'clip', 1), 'badParameter', 'clip');
check_error(@() ilsq.mimo.llr(H, y, 4), 'arguments', 'noise_variance');
check_error(@() ilsq.mimo.llr(H, y, 4, 0), 'badParameter', 'noise_variance');
check_error(@() ilsq.mimo.llr(H, y, 4, NaN), 'notFinite', 'noise_variance');
check_error(@() ilsq.mimo.llr(H, y, 4, 1i), 'complex', 'noise_variance');
check_error(@() ilsq.mimo.llr(H, y, 4, [1 1]), 'size', 'noise_variance');
check_error(@() ilsq.mimo.llr(H, y, 4, ones(2)), 'size', 'noise_variance');
check_error(@() ilsq.mimo.llr(H, y, 4, 1, 'clip', -1), 'badParameter', 'clip');
check_error(@() ilsq.mimo.llr(H, y, 4, 1, 'clip', NaN), 'notFinite', 'clip');
end
