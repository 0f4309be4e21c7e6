function mu = computeFFRTcoeff(maxFR, FR, n)
%COMPUTEFFRTCOEFF The bound on s1 / s2 that keeps the failure rate at MAXFR.
%   It is for N ambiguities that would fail at the rate FR without a test. As in the
%   toolbox, MAXFR is clamped to between 0.0005 and 0.01, and MU is 1 for FR below that
%   and 0 for FR above 0.2. The values between come from ilsq's own table.
%
%   Example:
%     mu = computeFFRTcoeff(0.001, 0.05, 12)

is_rate = @(it) isnumeric(it) && isscalar(it) && isreal(it) && it >= 0 && it <= 1;
if ~(is_rate(maxFR) && is_rate(FR))
    error('ilsq:badParameter', 'maxFR and FR must be numbers from 0 to 1.');
end
maxFR = min(max(double(maxFR), 0.0005), 0.01);
% The table ends at 0.001. Below that, the model is taken to be weaker by the missing factor, and the
% volume that the test accepts shrinks by it too. Either alone would do for some models only.
shortfall = max(0.001 / maxFR, 1);
threshold = ilsq_mex({'ratio_threshold', 'n'}, n, 1 - min(shortfall * double(FR), 1), max(maxFR, 0.001));
mu = (FR <= 0.2) / (threshold * shortfall ^ (2 / double(n)));
if FR < maxFR
    mu = 1;
end
end
