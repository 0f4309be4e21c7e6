function varargout = swap(varargin)
%SWAP Swap two neighbouring unknowns.
%   REDUCED = ILSQ.SWAP(REDUCED, K) swaps unknowns K and K + 1 of a result of
%   ILSQ.REDUCE_QUADRATIC.
%
%   Inputs:
%     REDUCED  a result of ILSQ.REDUCE_QUADRATIC
%     K        from 1 to n - 1
%
%   Example:
%     W = [6.29 5.98 0.54; 5.98 6.29 2.34; 0.54 2.34 6.29];
%     reduced = ilsq.swap(ilsq.reduce_quadratic(W), 1)

[varargout{1:max(nargout, 1)}] = ilsq_mex('swap', varargin{:});
end
