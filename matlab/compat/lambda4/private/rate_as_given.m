function SR = rate_as_given(formula, Q)
%RATE_AS_GIVEN One of the library's success rates, without any decorrelation.

SR = ilsq_mex({'success_rate', 'Q'}, Q, 'formula', formula, 'reduction', 'none');
end
