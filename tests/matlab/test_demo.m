function test_demo(picture)
%TEST_DEMO The demo draws its three plots.
figure('Visible', 'off');
ilsq.demo();
check(numel(findobj(gcf(), 'Type', 'axes', '-not', 'Tag', 'legend')) == 3);
print(picture, '-dsvg');
end
