function x = chi_squared(alpha, n)
%CHI_SQUARED What the chi-squared distribution with N degrees of freedom exceeds with probability ALPHA.

if ~(isnumeric(alpha) && isscalar(alpha) && isreal(alpha) && alpha > 0 && alpha < 1)
    error('ilsq:badParameter', 'alpha must be between 0 and 1.');
end
x = 2 * gammaincinv(double(alpha), n / 2, 'upper');
end
