function z = obils_search(R, y, l, u)
%OBILS_SEARCH The integer vector with the least norm(Y - R * z) within L <= z <= U, for an upper triangular R.
%
%   Example:
%     z = obils_search([2 1; 0 1], [3.2; 1.4], [2; 0], [3; 3])

z = ilsq_mex({'solve_box', 'R', 'y', 'l', 'u'}, triu(R), y, l, u);
end
