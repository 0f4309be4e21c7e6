function test_input()
%TEST_INPUT Input as people pass it is accepted, and bad input is refused by name.
W = [4 1 0; 1 3 1; 0 1 2];
x_hat = [0.25; 7; -3.5];
expected = ilsq.solve_quadratic(W, x_hat, 'count', 2);
for convert = {@single, @sparse, @int32, @uint8, @(W) W + triu(W, 1) * 1e-7}
    check(isequal(ilsq.solve_quadratic(convert{1}(W), single(x_hat'), 'COUNT', int8(2), 'Search', [], ...
        'NodeLimit', Inf, 'reduction', 'PReduction'), expected));
end
check(isequal(ilsq.solve_standard(eye(3), 1:3), [1; 2; 3]));
check(isequal(ilsq.solve_box(speye(2), sparse([5 -5]), [], [1 Inf]), [1; -5]));

solve = @(varargin) ilsq.solve_quadratic(varargin{:});
check_error(@() solve(W), 'arguments', 'x_hat');
check_error(@() ilsq.resolve(W * (1 + 1i), x_hat), 'complex', 'W');
check_error(@() solve(ones(4, 2, 2), [x_hat; 1]), 'size', 'W');
check_error(@() solve(W(:, 1:2), x_hat), 'size', 'W');
check_error(@() solve(W, [x_hat; 1]), 'size', 'x_hat');
check_error(@() solve(eye(4), eye(2)), 'size', 'x_hat');
check_error(@() solve([], []), 'empty', 'W');
check_error(@() solve(W, [1 NaN 2]), 'notFinite', 'x_hat(2)');
check_error(@() solve(W + triu(NaN(3), 2), x_hat), 'notFinite', 'W(7)');
check_error(@() solve(W - 3 * eye(3), x_hat), 'notPositiveDefinite', 'W');
check_error(@() solve(tril(W), x_hat), 'asymmetric', 'W');
check_error(@() solve(triu(W), x_hat), 'asymmetric', 'W');
check_error(@() solve(W, x_hat, 'cuont', 2), 'badParameter', 'cuont');
check_error(@() solve(W, x_hat, 'count'), 'arguments', 'value');
check_error(@() solve(W, x_hat, 'count', 1.5), 'badParameter', 'count');
check_error(@() solve(W, x_hat, 'count', 1e12), 'tooLarge', 'count');
check_error(@() solve(W, x_hat, 'reduction', 'lll'), 'unsupported', 'reduction');
check_error(@() ilsq.solve_standard(ones(2, 3), [1 2]), 'underdetermined', 'A');
check_error(@() ilsq.solve_ellipsoid(W, x_hat, -1), 'badParameter', 'alpha');
check_error(@() ilsq.swap(ilsq.reduce_quadratic(W), 3), 'size', 'k');
check_error(@() ilsq.swap(struct('L', 1), 1), 'arguments', 'Z');

check_large_integers();
check_nothing_crashes(W, x_hat);
warning('error', 'ilsq:nodeLimit');
check_error(@() solve(W, x_hat, 'count', 50, 'node_limit', 1), 'nodeLimit', 'node_limit');
end

function check_large_integers()
% An integer is either held exactly or refused, unless it is a bound, a limit or a seed.
odd = int64(2) ^ 53 + 1;
for inexact = {odd, -odd, uint64(odd), intmax('int64'), intmax('uint64')}
    check_error(@() ilsq.solve_standard(eye(2), [0 inexact{1}]), 'notRepresentable', 'y(2)');
end
for exact = {odd - 1, odd + 1, -odd - 1, intmin('int64'), intmax('uint64') - 2047}
    check(ilsq.solve_standard(exact{1}, exact{1}) == 1);
end
check_error(@() ilsq.solve_standard([1 odd; 0 1], [0 0]), 'notRepresentable', 'A(3)');
check_error(@() ilsq.solve_quadratic(odd, 0), 'notRepresentable', 'W(1)');
check_error(@() ilsq.solve_ellipsoid(1, 0, odd), 'notRepresentable', 'alpha');
check_error(@() ilsq.map_back_standard(1, odd), 'notRepresentable', 'points(1)');
for large = [odd, intmax('int64')]
    check(isequal(ilsq.solve_box(eye(2), [3 -4], -large, [1 large]), [1; -4]));
    check(ilsq.solve_box(1, 3 - 4i, -large, large) == 3 - 4i);
    check(ilsq.search_standard(1, 7, 'upper', large) == 7);
    % No point comes back that the rounding could have moved.
    check_error(@() ilsq.solve_box(1, 1e40, 0, large), 'notRepresentable', 'exactly');
    check_error(@() ilsq.solve_box(1, 0, large, []), 'notRepresentable', 'exactly');
end
[~, ~, info] = ilsq.estimate('equivariant', 1, 0, 'sq_radius', 5, 'limit', intmax('uint64'));
check(info.averaged == 5);
simulate = @(seed) ilsq.simulate_rates('rounding', 1, 'samples', 1000, 'seed', seed);
check(isequal(simulate(odd), simulate(2 ^ 53)));
check(ilsq.solve_standard(1, 2, 'node_limit', intmax('uint64')) == 2);
end

function check_nothing_crashes(W, x_hat)
% Every function, with each of its first arguments replaced by each oddity.
oddities = {[], {}, {W}, 'text', ['ab'; 'cd'], struct('L', {}), struct('L', W), @sin, NaN, -1, 1e300, 1i, true, ...
    zeros(0, 3), ones(2, 2, 2), sparse(3, 3), W, x_hat, repmat('x', 1, 500)};
warning('off', 'ilsq:refused');
warning('off', 'ilsq:morePoints');
files = dir(fullfile(fileparts(which('ilsq_build')), '+ilsq', '*.m'));
for name = [setdiff({files.name}, {'demo.m'}), {'mimo.detect.m', 'mimo.llr.m'}]
    call = str2func(['ilsq.' name{1}(1:end - 2)]);
    ordinary = {W, x_hat, x_hat, x_hat};
    if strncmp(name{1}, 'mimo.', 5)
        ordinary = {W, x_hat, 16, 1};
    end
    for count = 1:4
        for position = 1:count
            for oddity = oddities
                arguments_given = ordinary;
                arguments_given{position} = oddity{1};
                try
                    call(arguments_given{1:count});
                catch raised
                    check(strncmp(raised.identifier, 'ilsq:', 5), '%s: %s', name{1}, raised.message);
                end
            end
        end
    end
end
end
