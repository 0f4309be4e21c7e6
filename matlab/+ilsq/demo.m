function demo()
%DEMO Plot a search ellipse and the conditional variances, before and after reduction.
%   ILSQ.DEMO draws into the current figure.
%
%   Example:
%     ilsq.demo

W = [53.4 38.4; 38.4 28.0];
x_hat = [1.05; 1.30];
reduced = ilsq.reduce_quadratic(W, x_hat);
[x, sq_norms] = ilsq.solve_quadratic(W, x_hat, 'count', 6);
clf();
subplot(2, 2, 1);
draw_ellipse(W, x_hat, x, sq_norms(end), 'Before reduction', 'x');
subplot(2, 2, 2);
draw_ellipse(reduced.Z' * W * reduced.Z, reduced.z_hat, reduced.Z' * x, sq_norms(end), 'After reduction', 'z');

% A single epoch: three uncertain baseline components over precise phases.
n = 14;
geometry = [sin(2.4 * (1:n)); cos(2.4 * (1:n)); sqrt((1:n) / n)]' / 0.19;
W = 0.5 * (geometry * geometry') + 0.001 * (eye(n) + ones(n));
[~, before] = ilsq.ltdl(W);
after = ilsq.reduce_quadratic(W);
subplot(2, 1, 2);
semilogy(1:n, before, 'o-', 1:n, after.d, 's-');
xlabel('ambiguity (the search starts on the right)');
ylabel('cycles^2');
title('Conditional variances');
legend('before', 'after', 'Location', 'northwest');
end

function draw_ellipse(W, centre, points, sq_radius, heading, letter)
angle = linspace(0, 2 * pi, 200);
outline = centre + sqrt(sq_radius) * chol(W, 'lower') * [cos(angle); sin(angle)];
[across, up] = meshgrid(round(centre(1)) + (-6:6), round(centre(2)) + (-5:5));
plot(across(:), up(:), '.', 'Color', [0.6 0.6 0.6]);
hold('on');
plot(outline(1, :), outline(2, :), 'b-', points(1, :), points(2, :), 'ko', centre(1), centre(2), 'r+');
hold('off');
axis([min(across(:)) max(across(:)) min(up(:)) max(up(:))]);
xlabel([letter '_1']);
ylabel([letter '_2']);
title(heading);
end
