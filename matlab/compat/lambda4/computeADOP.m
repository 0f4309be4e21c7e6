function ADOP = computeADOP(d)
%COMPUTEADOP The ambiguity dilution of precision, from the conditional variances D.
%
%   Example:
%     ADOP = computeADOP([0.2 0.1])

ADOP = ilsq_mex({'adop', 'd'}, diag(d(:)));
end
