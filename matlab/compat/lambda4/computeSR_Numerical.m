function [SR, FR, seconds] = computeSR_Numerical(Q, varargin)
%COMPUTESR_NUMERICAL Simulated success and failure rates, and the seconds that a sample takes.
%   [SR, FR, SECONDS] = COMPUTESR_NUMERICAL(Q, DECORR, SAMPLES, ESTIMATOR, CONFIG)
%
%   Q is decorrelated unless DECORR is 0. With SAMPLES 0, the default, their number is
%   that of COMPUTENUMSAMPLES. The samples follow the state of RAND.
%
%   ESTIMATOR                             CONFIG
%   1 (default)  least squares
%   2            least squares by blocks  their sizes (two halves)
%   3            bootstrapping
%   4            rounding by blocks       their sizes (two halves)
%   5            rounding
%   6            ratio test               the failure rate (0.005)
%   7            aperture bootstrapping   beta (0.7)
%
%   Example:
%     [SR, FR, seconds] = computeSR_Numerical([6.29 5.98; 5.98 6.29] / 20, 1, 1000)

[decorr, samples, estimator, config] = defaults(varargin, 1, 0, 1, []);
if ~(isnumeric(estimator) && isscalar(estimator) && any(estimator == 1:7))
    error('ilsq:badParameter', 'estimator must be a whole number from 1 to 7.');
end
[Qz, L, d] = decorrelated(Q, decorr);
if isequal(samples, 0)
    samples = computeNumSamples(computeSR_IBexact(d));
end
rules = {'least_squares', 'least_squares', 'bootstrapping', 'rounding', 'rounding', 'ratio_test', 'aperture'};
simulate = @(W, varargin) ilsq_mex({'simulate_rates', 'estimator', 'Q'}, rules{estimator}, W, ...
    'samples', samples, 'seed', floor(rand() * 2 ^ 52), 'reduction', 'none', varargin{:});

start = tic();
if estimator == 2 || estimator == 4
    [~, nFixed] = estimatorVIB(zeros(size(d)), L, d, 'IR', config);
    blocks = defaults({config}, nonzeros([floor(numel(d) / 2), ceil(numel(d) / 2)]));
    % Given that the later blocks are right, each block's error is independent of theirs.
    SR = 1;
    last = numel(d);
    for size_of_block = reshape(double(blocks(end:-1:1)), 1, [])
        block = last - size_of_block + 1:last;
        success = simulate(covariance_of(L(block, block), d(block)));
        [SR, last] = deal(SR * success(1), last - size_of_block);
    end
    % With entries left real, no result is an integer vector, right or wrong.
    [SR, FR] = deal(SR * (nFixed == numel(d)), (1 - SR) * (nFixed == numel(d)));
else
    options = {};
    if estimator == 6
        options = {'threshold', 1 / ratio_bound(defaults({config}, 0.005), d)};
    elseif estimator == 7
        options = {'beta', defaults({config}, 0.7)};
    end
    [success, failure] = simulate(Qz, options{:});
    [SR, FR] = deal(success(1), failure(1));
end
seconds = toc(start) / double(samples);
end
