function [Qz, L, d] = decorrelated(Q, decorr)
%DECORRELATED Q and its factors, after the LAMBDA reduction if DECORR is 1.

if ~(isscalar(decorr) && any(decorr == [0 1]))
    error('ilsq:badParameter', 'decorr must be 0 or 1.');
end
reductions = {'none', 'lambda'};
reduced = ilsq_mex({'reduce_quadratic', 'Q'}, Q, 'reduction', reductions{decorr + 1});
[L, d] = deal(reduced.L, reduced.d');
Qz = covariance_of(L, d);
end
