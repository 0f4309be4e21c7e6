function d = equal_variances(ADOP, n)
%EQUAL_VARIANCES N variances whose geometric mean is ADOP squared.

if ~(isnumeric(ADOP) && isscalar(ADOP) && isnumeric(n) && isscalar(n) && n >= 1 && n == fix(n))
    error('ilsq:badParameter', 'ADOP must be a number, and n a whole number of at least 1.');
end
d = repmat(double(ADOP) ^ 2, 1, n);
end
