function [x, flag] = ubils(B, y, l, u, ~, maxtime)
%UBILS The integer vector with the least norm(Y - B * x) within L <= x <= U, for B of any rank.
%   The bounds are finite, and L < U once they are rounded inwards. FLAG is 0 if X is
%   optimal, and 1 if it is only the best found in MAXTIME (Inf) seconds of real time.
%   The fifth argument, the toolbox's choice of column order, is ignored.
%
%   Example:
%     [x, flag] = ubils([3 5 7; 2 1 4], [17; 9], [0; 0; 0], [3; 3; 3])

if nargin < 6 || isempty(maxtime)
    maxtime = Inf;
elseif ~(isnumeric(maxtime) && isscalar(maxtime) && maxtime > 0)
    error('ilsq:badParameter', 'maxtime must be positive.');
end
if ~(isnumeric(l) && isnumeric(u) && ~isempty(l) && ~isempty(u) && all(isfinite([l(:); u(:)])))
    error('ilsq:notFinite', 'l and u must be finite numbers.');
end
solve = @(varargin) ilsq_mex({'solve_box', 'B', 'y', 'l', 'u'}, B, y, l, u, varargin{:});
if isinf(maxtime)
    [x, ~, info] = solve();
else
    % FLAG reports the stop, so the warning would only repeat it.
    before = warning('off', 'ilsq:stopped');
    restore = onCleanup(@() warning(before)); %#ok<NASGU>
    [x, ~, info] = solve('time_limit', maxtime, 'node_limit', Inf);
end
flag = double(any(strcmp(info.status, {'nodeLimit', 'stopped'})));
if any(ceil(l(:)) >= floor(u(:)))
    error('ilsq:emptyBox', 'The bounds must leave each unknown at least two integers.');
end
if ~any(B(:))
    warning('ilsq:zeroMatrix', 'B is zero, so every point of the box is optimal.');
    x(:) = ceil(l(:));
end
end
