function varargout = reduce_standard(varargin)
%REDUCE_STANDARD Reduce a matrix.
%   REDUCED = ILSQ.REDUCE_STANDARD(A, Y) has the fields Q, R, Z, Z_inverse and y_bar,
%   with A * Z = Q * R and y_bar = Q' * Y, and those of ILSQ.SOLVE_QUADRATIC's INFO.
%   Without a constraint Y may be left out.
%
%   Options:
%     'reduction'       'lll' (default), 'none', 'sorted_qr', 'plll', 'vblast',
%                       'effective_lll', 'korkine_zolotareff', or 'clll'
%     'alpha'           the ellipsoid that 'clll' needs
%     'lower', 'upper'  a box, which selects 'chang_han' and adds the fields
%                       z_lower and z_upper
%     'delta', 'node_limit', 'time_limit'
%
%   Inputs:
%     A  the m by n design matrix
%     Y  the m observations
%
%   Example:
%     A = [2 1; 1 3; 0 1]; y = [3.2; 4.1; 0.7];
%     reduced = ilsq.reduce_standard(A, y, 'reduction', 'plll')

[varargout{1:max(nargout, 1)}] = ilsq_mex('reduce_standard', varargin{:});
end
