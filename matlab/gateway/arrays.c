#include "arrays.h"
#include "errors.h"

#include <float.h>
#include <math.h>

/* A filter's rounding leaves a covariance slightly asymmetric. Entries (i,j) and (j,i) may differ by
 * this much times the standard deviations of i and j. */
static const double ASYMMETRY_TOLERANCE = 1e-6;

/* The drop-ins also accept this absolute difference, as LAMBDA 3.0 does. */
static const double DROP_IN_ASYMMETRY = 1e-8;

int is_given(const mxArray *value) { return value && !mxIsEmpty(value); }

static const mxArray *converted(const mxArray *value, const char *function) {
    mxArray *input = (mxArray *)value, *output;
    mexCallMATLAB(1, &output, 1, &input, function);
    return output;
}

int is_wide_integer(const mxArray *value) { return mxIsInt64(value) || mxIsUint64(value); }

/* A double holds an integer whose odd part has at most 53 bits. */
static int fits_a_double(uint64_t magnitude) {
    while (magnitude >> DBL_MANT_DIG && magnitude % 2 == 0) magnitude /= 2;
    return !(magnitude >> DBL_MANT_DIG);
}

static void refuse_rounding(const mxArray *integers, const char *name) {
    const uint64_t *bits = mxGetData(integers);
    const size_t len = mxGetNumberOfElements(integers);
    const int is_signed = mxIsInt64(integers);
    for (size_t i = 0; i < len; i++)
        if (!fits_a_double(is_signed && bits[i] >> 63 ? 0 - bits[i] : bits[i]))
            fail("notRepresentable",
                 "%s(%.0f) is an integer above 2^53 that a double cannot hold exactly.", name,
                 (double)i + 1);
}

static Array doubles(const mxArray *value, const char *name, int allow_infinite) {
    if (!value) fail("arguments", "%s is missing.", name);
    if (!mxIsNumeric(value) && !mxIsLogical(value)) fail("notNumeric", "%s must be numeric.", name);
    if (mxIsComplex(value)) fail("complex", "%s must be real.", name);
    if (mxGetNumberOfDimensions(value) > 2) fail("size", "%s has more than two dimensions.", name);
    if (mxIsEmpty(value)) fail("empty", "%s is empty.", name);
    if (mxIsSparse(value)) value = converted(value, "full");
    if (is_wide_integer(value)) refuse_rounding(value, name);
    if (!mxIsDouble(value)) value = converted(value, "double");

    Array array = {mxGetPr(value), mxGetM(value), mxGetN(value)};
    for (size_t i = 0; i < array.rows * array.columns; i++)
        if (isnan(array.data[i]) || (!allow_infinite && isinf(array.data[i])))
            fail("notFinite", "%s(%.0f) is %s.", name, (double)i + 1,
                 isnan(array.data[i]) ? "NaN" : "infinite");
    return array;
}

static const double *as_vector(Array array, const char *name, size_t len) {
    if (array.rows != 1 && array.columns != 1) fail("size", "%s must be a vector.", name);
    if (len != ANY_SIZE && array.rows * array.columns != len)
        fail("size", "%s must have %.0f entries, not %.0f.", name, (double)len,
             (double)(array.rows * array.columns));
    return array.data;
}

Array any_matrix(const mxArray *value, const char *name) { return doubles(value, name, 0); }

const double *any_vector(const mxArray *value, const char *name, size_t len) {
    return as_vector(doubles(value, name, 0), name, len);
}

const double *bounds(const mxArray *value, const char *name, size_t len, double absent) {
    if (is_given(value)) {
        Array array = doubles(value, name, 1);
        if (array.rows * array.columns > 1) return as_vector(array, name, len);
        absent = array.data[0];
    }
    double *repeated = mxGetPr(mxCreateDoubleMatrix((mwSize)len, 1, mxREAL));
    for (size_t i = 0; i < len; i++) repeated[i] = absent;
    return repeated;
}

double any_scalar(const mxArray *value, const char *name) {
    Array array = doubles(value, name, 1);
    if (array.rows * array.columns != 1) fail("size", "%s must be a scalar.", name);
    return array.data[0];
}

uint64_t whole_number(double value, const char *name, double least) {
    if (!(value >= least) || value != floor(value))
        fail("badParameter", "%s must be a whole number, at least %.0f.", name, least);
    return (uint64_t)fmin(value, 9223372036854775808.0);
}

Array matrix(Call *call, int position, size_t rows, size_t columns) {
    const char *name = call->names[position];
    Array array = any_matrix(call->arguments[position], name);
    if (rows != ANY_SIZE && array.rows != rows)
        fail("size", "%s must have %.0f rows, not %.0f.", name, (double)rows, (double)array.rows);
    if (columns != ANY_SIZE && array.columns != columns)
        fail("size", "%s must have %.0f columns, not %.0f.", name, (double)columns,
             (double)array.columns);
    if (!call->matrix_name) call->matrix_name = name;
    return array;
}

Array square(Call *call, int position, size_t n) {
    Array array = matrix(call, position, n, n);
    if (array.rows != array.columns) fail("size", "%s must be square.", call->names[position]);
    return array;
}

Array covariance(Call *call, int position, size_t n) {
    Array w = square(call, position, n);
    n = w.rows;
    for (size_t j = 0; j < n; j++)
        for (size_t i = j + 1; i < n; i++) {
            double scale = sqrt(fabs(w.data[i + i * n])) * sqrt(fabs(w.data[j + j * n]));
            double allowed = fmax(ASYMMETRY_TOLERANCE * scale, call->is_drop_in * DROP_IN_ASYMMETRY);
            if (fabs(w.data[i + j * n] - w.data[j + i * n]) > allowed)
                fail("asymmetric",
                     "%s is not symmetric at (%.0f,%.0f). Both triangles must be filled.",
                     call->names[position], (double)i + 1, (double)j + 1);
        }
    return w;
}

const double *vector(Call *call, int position, size_t len) {
    return any_vector(call->arguments[position], call->names[position], len);
}

double scalar(Call *call, int position) {
    return any_scalar(call->arguments[position], call->names[position]);
}
