#include "results.h"
#include "errors.h"
#include "options.h"

static mxArray *zeros(size_t rows, size_t columns, mxComplexity complexity) {
    /* The interpreter's own product of the sizes could overflow, so over 800 GB is refused here. */
    if ((double)rows * (double)columns > 1e11) fail("tooLarge", "The result would be too large.");
    return mxCreateDoubleMatrix((mwSize)rows, (mwSize)columns, complexity);
}

double *new_result(Call *call, size_t rows, size_t columns) {
    return mxGetPr(call->results[call->result_count++] = zeros(rows, columns, mxREAL));
}

Parts new_complex_result(Call *call, size_t rows, size_t columns) {
    return parts_of(call->results[call->result_count++] = zeros(rows, columns, mxCOMPLEX));
}

void add_pivots(Call *call, size_t *pivots, size_t n) {
    double *order = new_result(call, 1, n);
    for (size_t k = 0; k < n; k++) order[k] = (double)pivots[k] + 1;
    mxFree(pivots);
}

mxArray *new_record(Call *call) {
    return call->results[call->result_count++] = mxCreateStructMatrix(1, 1, 0, NULL);
}

double *new_field(mxArray *record, const char *name, size_t rows, size_t columns) {
    mxArray *value = zeros(rows, columns, mxREAL);
    mxSetFieldByNumber(record, 0, mxAddField(record, name), value);
    return mxGetPr(value);
}

void set_text_field(mxArray *record, const char *name, const char *text) {
    mxSetFieldByNumber(record, 0, mxAddField(record, name), mxCreateString(text));
}

Points new_points(Call *call, size_t n, size_t count) {
    Points points = {count, NULL, NULL, call->result_count};
    points.x = new_result(call, n, count);
    points.sq_norms = new_result(call, 1, count);
    return points;
}

Points best_points(Call *call, size_t n) {
    return new_points(call, n, count_option(call, "count", 1));
}

void describe(mxArray *record, ilsq_status status, double nodes, double swaps) {
    char name[MAX_NAME];
    set_text_field(record, "status", status_name(status, name));
    *new_field(record, "nodes", 1, 1) = nodes;
    *new_field(record, "swaps", 1, 1) = swaps;
}

void finish_record(const Call *call, mxArray *record, ilsq_status status) {
    check(call, status);
    describe(record, status, (double)ilsq_context_nodes(call->ctx),
             (double)ilsq_context_swaps(call->ctx));
}

mxArray *finish_points(Call *call, Points points, ilsq_status status) {
    mxArray *info = new_record(call);
    finish_record(call, info, status);
    const size_t found = ilsq_context_found(call->ctx);
    for (int k = 0; k < 2 && found < points.count; k++)
        mxSetN(call->results[points.first_result + k], (mwSize)found);
    for (int k = 0; call->is_complex && k <= points.first_result; k++)
        call->results[k] = from_real_form(call->results[k]);
    return info;
}
