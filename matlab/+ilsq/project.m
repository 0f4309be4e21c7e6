function varargout = project(varargin)
%PROJECT Take a right-hand side to a reduced problem.
%   [Y_BAR, SQ_RESIDUAL] = ILSQ.PROJECT(Q, Y) gives Q' * Y and the squared length of
%   what Q misses. With it one reduction serves many Y.
%
%   Inputs:
%     Q  m by n with orthonormal columns, from ILSQ.REDUCE_STANDARD
%     Y  the m observations
%
%   Example:
%     A = [2 1; 1 3; 0 1]; y = [3.2; 4.1; 0.7];
%     reduced = ilsq.reduce_standard(A);
%     y_bar = ilsq.project(reduced.Q, y)

[varargout{1:max(nargout, 1)}] = ilsq_mex('project', varargin{:});
end
