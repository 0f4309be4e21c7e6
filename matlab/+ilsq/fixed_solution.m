function varargout = fixed_solution(varargin)
%FIXED_SOLUTION Condition the real parameters on a fix.
%   [B, Q_B] = ILSQ.FIXED_SOLUTION(W, X_HAT, B_HAT, Q_B, Q_BX, X, FIXED) takes an
%   estimate X in which the last FIXED decorrelated ambiguities are fixed; by
%   default all. Q_BX is the covariance of B_HAT with X_HAT. Pass the estimator's
%   'reduction' if it was not the default.
%
%   Inputs:
%     W      the n by n covariance matrix, symmetric and positive definite
%     X_HAT  the n float estimates
%     B_HAT  the p real parameters
%     Q_B    their p by p covariance
%     Q_BX   their p by n covariance with X_HAT
%     X      the n estimated ambiguities
%     FIXED  from 0 to n
%
%   Example:
%     W = [0.02 0.01; 0.01 0.03] / 4; x_hat = [3.02; -0.97];
%     b_hat = 1.5; Q_b = 0.01; Q_bx = [0.005 0.006];
%     [b, Q_fixed] = ilsq.fixed_solution(W, x_hat, b_hat, Q_b, Q_bx, [3; -1])

[varargout{1:max(nargout, 1)}] = ilsq_mex('fixed_solution', varargin{:});
end
