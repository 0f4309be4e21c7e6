function mu = ratioinv(Pf_fix, Pf_ils, n)
%RATIOINV The bound on s1 / s2 that keeps the failure rate at PF_FIX.
%   MU = RATIOINV(PF_FIX, PF_ILS, N) is for N ambiguities that would fail at the rate
%   PF_ILS without a test. PF_ILS may be a vector; MU is then a column, with NaN where
%   PF_ILS is no probability. PF_FIX is 0.001 or 0.01.
%
%   As in the toolbox, MU is 1 up to PF_ILS = PF_FIX, and 0 from 0.26 (or from 0.5 for
%   0.01). The values between come from ilsq's own table.
%
%   Example:
%     mu = ratioinv(0.001, [0.05; 0.9], 12)

if ~(isnumeric(Pf_ils) && isreal(Pf_ils))
    error('ilsq:notNumeric', 'Pf_ils must be real numbers.');
end
if isnumeric(Pf_fix) && isscalar(Pf_fix) && any(round(1000 * Pf_fix) == [1 10])
    Pf_fix = max(double(Pf_fix), round(1000 * double(Pf_fix)) / 1000);
end
tabulated = @(rate) 1 / ilsq_mex({'ratio_threshold', 'n', 'Pf_ils', 'Pf_fix'}, n, 1 - rate, Pf_fix);
tabulated(0); % Checks the other two arguments, whatever Pf_ils holds.
fading = [0.25 0.26];
if Pf_fix >= 0.01
    fading = [0.499 0.5];
end

Pf_ils = double(full(Pf_ils(:)));
mu = NaN(size(Pf_ils));
mu(Pf_ils >= 0 & Pf_ils <= Pf_fix) = 1;
for k = find(Pf_ils > Pf_fix & Pf_ils <= 1)'
    share = min(max((fading(2) - Pf_ils(k)) / diff(fading), 0), 1);
    mu(k) = share * min(tabulated(min(Pf_ils(k), fading(1))), 0.9999);
end
end
