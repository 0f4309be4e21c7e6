function mu = ratioinv(Pf_fix, Pf_ils, n)
%RATIOINV The bound on s1 / s2 that keeps the failure rate at PF_FIX.
%   MU = RATIOINV(PF_FIX, PF_ILS, N) is for N ambiguities that would fail at the rate
%   PF_ILS without a test. PF_FIX is 0.001 or 0.01. The values come from ilsq's own
%   table, so they differ somewhat from the toolbox's.
%
%   Example:
%     mu = ratioinv(0.001, 0.05, 12)

if ~isnumeric(Pf_ils)
    error('ilsq:notNumeric', 'Pf_ils must be numeric.');
end
mu = 1 / ilsq_mex({'ratio_threshold', 'n', 'Pf_ils', 'Pf_fix'}, n, 1 - double(Pf_ils), Pf_fix);
end
