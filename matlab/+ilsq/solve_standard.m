function varargout = solve_standard(varargin)
%SOLVE_STANDARD Integer least squares.
%   [X, SQ_NORMS, INFO] = ILSQ.SOLVE_STANDARD(A, Y) minimizes norm(Y - A * x)^2.
%   A has full column rank. The outputs are those of ILSQ.SOLVE_QUADRATIC.
%   If A or Y is complex, the points are Gaussian integers.
%
%   Options:
%     'count'       the number of points (1)
%     'reduction'   'default', 'none', 'sorted_qr', 'lll', 'plll',
%                   'effective_lll', 'korkine_zolotareff' or 'vblast'
%     'delta'       Lovasz's delta for the LLL reductions (1)
%     'search'      'default', 'schnorr_euchner' or 'pohst'
%     'node_limit'  default 1e8; reaching it raises the warning ilsq:nodeLimit
%     'time_limit'  in seconds (Inf); reaching it raises the warning ilsq:stopped
%
%   Inputs:
%     A  the m by n design matrix
%     Y  the m observations
%
%   Example:
%     A = [2 1; 1 3; 0 1]; y = [3.2; 4.1; 0.7];
%     x = ilsq.solve_standard(A, y)

[varargout{1:max(nargout, 1)}] = ilsq_mex('solve_standard', varargin{:});
end
