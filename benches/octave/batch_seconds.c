/* A MEX function for stacks.m that makes one batch call, and times nothing but that call.
 *
 *   [seconds, x] = batch_seconds(W, x_hat)          two points for each column of x_hat
 *   [seconds, x] = batch_seconds(A, y)              16-QAM in real form, with a page of A for each y
 *   [seconds, costs] = batch_seconds(A, y, clip)    the same with soft output */
#include "clock.h"
#include "ilsq.h"
#include "mex.h"
#include "qam.h"

#include <string.h>

enum { MOST_UNKNOWNS = 64, POINTS = 2 };

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
    if (nlhs != 2 || nrhs < 2 || mxGetM(prhs[1]) > MOST_UNKNOWNS) mexErrMsgTxt("Wrong arguments.");
    const size_t n = mxGetM(prhs[1]), problems = mxGetN(prhs[1]);
    const double *a = mxGetPr(prhs[0]), *y = mxGetPr(prhs[1]);
    const int is_quadratic = mxGetNumberOfDimensions(prhs[0]) == 2, is_soft = nrhs > 2;
    Qam qam;
    make_qam(16, &qam);
    const size_t set_count = 2 * (size_t)qam.axis_bits;
    double lower[MOST_UNKNOWNS] = {0}, upper[MOST_UNKNOWNS];
    for (size_t j = 0; j < n; j++) upper[j] = qam.levels - 1;

    const size_t rows = n * (is_quadratic ? POINTS : is_soft ? set_count : 1);
    plhs[1] = mxCreateDoubleMatrix((mwSize)rows, (mwSize)problems, mxREAL);
    double *out = mxGetPr(plhs[1]), *norms = mxMalloc(POINTS * problems * sizeof *norms);
    /* Touching the outputs keeps their page faults out of the time. */
    memset(out, 1, rows * problems * sizeof *out);
    memset(norms, 1, POINTS * problems * sizeof *norms);

    const double start = clock_seconds();
    ilsq_status status;
    if (is_quadratic)
        status = ilsq_solve_quadratic_batch(NULL, n, problems, a, n, y, n, POINTS, out, norms, NULL);
    else if (is_soft)
        status = ilsq_box_costs_batch(NULL, n, n, problems, a, n, n * n, y, n, lower, upper,
                                      set_count, qam.sets, mxGetScalar(prhs[2]), out, NULL);
    else
        status = ilsq_solve_box_batch(NULL, n, n, problems, a, n, n * n, y, n, lower, upper, out,
                                      norms, NULL);
    plhs[0] = mxCreateDoubleScalar(clock_seconds() - start);
    if (status != ILSQ_OK) mexErrMsgTxt(ilsq_status_text(status));
}
