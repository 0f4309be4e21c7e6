function Zhat = sils_search(R, y, p)
%SILS_SEARCH The P (1) integer vectors z with the least norm(Y - R * z), for an upper triangular R.
%   Entries of Y beyond the size of R, as SILS_REDUCTION leaves them, are ignored.
%
%   Example:
%     Zhat = sils_search([2 1; 0 1], [3.2; 1.4], 2)

if nargin < 3
    p = [];
end
if isvector(y) && numel(y) > size(R, 1)
    y = y(1:size(R, 1));
end
Zhat = ilsq_mex({'search_standard', 'R', 'y'}, R, y, 'count', p);
end
