function SR = computeSR_ADOPapprox(ADOP, n)
%COMPUTESR_ADOPAPPROX The success rate of N ambiguities whose conditional deviations all equal ADOP.
%
%   Example:
%     SR = computeSR_ADOPapprox(0.15, 8)

SR = computeSR_IBexact(equal_variances(ADOP, n));
end
