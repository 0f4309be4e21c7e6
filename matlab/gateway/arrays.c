#include "arrays.h"
#include "errors.h"

#include <float.h>
#include <math.h>

/* Rounding in a Kalman filter leaves a covariance slightly asymmetric. Entries (i,j) and (j,i) may
 * differ by this much times the standard deviations of i and j. */
static const double ASYMMETRY_TOLERANCE = 1e-6;

/* The drop-ins also accept this absolute difference, as LAMBDA 3.0 does. */
static const double DROP_IN_ASYMMETRY = 1e-8;

int is_given(const mxArray *value) { return value && !mxIsEmpty(value); }

/* What the interpreter's `function` returns for `value`. */
static const mxArray *converted(const mxArray *value, const char *function) {
    mxArray *input = (mxArray *)value, *output;
    mexCallMATLAB(1, &output, 1, &input, function);
    return output;
}

static int is_wide_integer(const mxArray *value) { return mxIsInt64(value) || mxIsUint64(value); }

const mxArray *rounded(const mxArray *value) {
    return is_wide_integer(value) ? converted(value, "double") : value;
}

/* A double holds an integer whose odd part has at most 53 bits. */
static int fits_a_double(uint64_t magnitude) {
    while (magnitude >> DBL_MANT_DIG && magnitude % 2 == 0) magnitude /= 2;
    return !(magnitude >> DBL_MANT_DIG);
}

static void refuse_rounding(const mxArray *integers, const char *name) {
    const uint64_t *bits = mxGetData(integers);
    const size_t len = mxGetNumberOfElements(integers);
    const int is_signed = mxIsInt64(integers);
    /* An int64 with its top bit set is negative, and unsigned negation gives its magnitude. */
    for (size_t i = 0; i < len; i++)
        if (!fits_a_double(is_signed && bits[i] >> 63 ? 0 - bits[i] : bits[i]))
            fail("notRepresentable",
                 "%s(%.0f) is an integer above 2^53 that a double cannot hold exactly.", name,
                 (double)i + 1);
}

Numbers any_numbers(const mxArray *value, const char *name) {
    if (!value) fail("arguments", "%s is missing.", name);
    if (!mxIsNumeric(value) && !mxIsLogical(value)) fail("notNumeric", "%s must be numeric.", name);
    const size_t dimensions = (size_t)mxGetNumberOfDimensions(value);
    if (dimensions > 3) fail("size", "%s has more than three dimensions.", name);
    if (mxIsEmpty(value)) fail("empty", "%s is empty.", name);
    const int is_complex = mxIsComplex(value);
    if (mxIsSparse(value)) value = converted(value, "full");
    if (is_wide_integer(value) && mxIsComplex(value)) {
        refuse_rounding(converted(value, "real"), name);
        refuse_rounding(converted(value, "imag"), name);
    } else if (is_wide_integer(value)) {
        refuse_rounding(value, name);
    }
    if (!mxIsDouble(value)) value = converted(value, "double");
    /* A conversion drops imaginary parts that are all zero, and a real bound means another box. */
    if (is_complex && !mxIsComplex(value)) value = converted(value, "complex");

    const size_t pages = dimensions == 3 ? (size_t)mxGetDimensions(value)[2] : 1;
    return (Numbers){parts_of(value), mxGetM(value), mxGetN(value) / pages, pages};
}

void refuse_not_finite(Numbers numbers, const char *name, int allow_infinite) {
    const size_t len = numbers.rows * numbers.columns * numbers.pages;
    const double *parts[] = {numbers.parts.re, numbers.parts.im};
    for (int part = 0; part < 2 && parts[part]; part++)
        for (size_t i = 0; i < len; i++) {
            const double entry = parts[part][i * numbers.parts.step];
            if (!isfinite(entry) && (isnan(entry) || !allow_infinite))
                fail("notFinite", "%s(%.0f) is %s.", name, (double)i + 1,
                     isnan(entry) ? "NaN" : "infinite");
        }
}

enum { ALLOW_INFINITE = 1, ALLOW_COMPLEX = 2 };

/* Reads one page, with no NaN and nothing else that `allowed` does not name. */
static Numbers checked(const mxArray *value, const char *name, int allowed) {
    if (value && mxIsComplex(value) && !(allowed & ALLOW_COMPLEX))
        fail("complex", "%s must be real.", name);
    if (value && mxIsNumeric(value) && mxGetNumberOfDimensions(value) > 2)
        fail("size", "%s has more than two dimensions.", name);
    const Numbers numbers = any_numbers(value, name);
    refuse_not_finite(numbers, name, allowed & ALLOW_INFINITE);
    return numbers;
}

static void require_vector(Numbers numbers, const char *name, size_t len) {
    if (numbers.rows != 1 && numbers.columns != 1) fail("size", "%s must be a vector.", name);
    if (len != ANY_SIZE && numbers.rows * numbers.columns != len)
        fail("size", "%s must have %.0f entries, not %.0f.", name, (double)len,
             (double)(numbers.rows * numbers.columns));
}

double *temporary(size_t len) { return mxMalloc(len * sizeof(double)); }

Array any_matrix(const mxArray *value, const char *name) {
    const Numbers numbers = checked(value, name, 0);
    return (Array){numbers.parts.re, numbers.rows, numbers.columns};
}

const double *any_vector(const mxArray *value, const char *name, size_t len) {
    const Numbers numbers = checked(value, name, 0);
    require_vector(numbers, name, len);
    return numbers.parts.re;
}

const double *any_bounds(const mxArray *value, const char *name, size_t len, double absent) {
    if (is_given(value)) {
        const Numbers numbers = checked(rounded(value), name, ALLOW_INFINITE);
        if (numbers.rows * numbers.columns > 1) {
            require_vector(numbers, name, len);
            return numbers.parts.re;
        }
        absent = numbers.parts.re[0];
    }
    double *repeated = temporary(len);
    for (size_t i = 0; i < len; i++) repeated[i] = absent;
    return repeated;
}

double any_scalar(const mxArray *value, const char *name) {
    const Numbers numbers = checked(value, name, ALLOW_INFINITE);
    if (numbers.rows * numbers.columns != 1) fail("size", "%s must be a scalar.", name);
    return numbers.parts.re[0];
}

uint64_t whole_number(double value, const char *name, double least) {
    if (!(value >= least) || value != floor(value))
        fail("badParameter", "%s must be a whole number, at least %.0f.", name, least);
    return (uint64_t)fmin(value, 9223372036854775808.0);
}

void allow_complex(Call *call, int count) {
    for (int k = 0; k < count && !call->is_drop_in; k++)
        if (mxIsComplex(call->arguments[k])) call->is_complex = 1;
}

Array matrix(Call *call, int position, size_t rows, size_t columns) {
    const char *name = call->names[position];
    const size_t parts = call->is_complex ? 2 : 1;
    const Numbers given = checked(call->arguments[position], name, call->is_complex * ALLOW_COMPLEX);
    if (rows != ANY_SIZE && given.rows != rows / parts)
        fail("size", "%s must have %.0f rows, not %.0f.", name, (double)(rows / parts),
             (double)given.rows);
    if (columns != ANY_SIZE && given.columns != columns / parts)
        fail("size", "%s must have %.0f columns, not %.0f.", name, (double)(columns / parts),
             (double)given.columns);
    if (!call->matrix_name) call->matrix_name = name;
    if (!call->is_complex) return (Array){given.parts.re, given.rows, given.columns};

    double *real_form = temporary(4 * given.rows * given.columns);
    write_real_matrix(given.parts, 0, given.rows, given.columns, real_form);
    return (Array){real_form, 2 * given.rows, 2 * given.columns};
}

Array square(Call *call, int position, size_t n) {
    Array array = matrix(call, position, n, n);
    if (array.rows != array.columns) fail("size", "%s must be square.", call->names[position]);
    return array;
}

Array covariance(Call *call, int position, size_t n) {
    Array w = square(call, position, n);
    const size_t parts = call->is_complex ? 2 : 1;
    n = w.rows;
    for (size_t j = 0; j < n; j++)
        for (size_t i = j + 1; i < n; i++) {
            double scale = sqrt(fabs(w.data[i + i * n])) * sqrt(fabs(w.data[j + j * n]));
            double allowed = fmax(ASYMMETRY_TOLERANCE * scale, call->is_drop_in * DROP_IN_ASYMMETRY);
            if (fabs(w.data[i + j * n] - w.data[j + i * n]) > allowed)
                fail("asymmetric", "%s is not %s at (%.0f,%.0f). Both triangles must be filled.",
                     call->names[position], call->is_complex ? "Hermitian" : "symmetric",
                     (double)(i / parts) + 1, (double)(j / parts) + 1);
        }
    return w;
}

const double *vector(Call *call, int position, size_t len) {
    const char *name = call->names[position];
    if (!call->is_complex) return any_vector(call->arguments[position], name, len);

    const Numbers given = checked(call->arguments[position], name, ALLOW_COMPLEX);
    require_vector(given, name, len / 2);
    double *real_form = temporary(2 * given.rows * given.columns);
    write_real_vector(given.parts, 0, given.rows * given.columns, real_form);
    return real_form;
}

const double *bounds(Call *call, int position, size_t len, double absent) {
    const mxArray *value = call->arguments[position];
    const char *name = call->names[position];
    if (!call->is_complex || !is_given(value)) return any_bounds(value, name, len, absent);

    const Numbers given = checked(rounded(value), name, ALLOW_INFINITE | ALLOW_COMPLEX);
    const int is_scalar = given.rows * given.columns == 1;
    if (!is_scalar) require_vector(given, name, len / 2);
    const double *for_imaginary = given.parts.im ? given.parts.im : given.parts.re;
    double *real_form = temporary(len);
    for (size_t j = 0; j < len / 2; j++) {
        const size_t at = is_scalar ? 0 : j * given.parts.step;
        real_form[2 * j] = given.parts.re[at];
        real_form[2 * j + 1] = for_imaginary[at];
    }
    return real_form;
}

double scalar(Call *call, int position) {
    return any_scalar(call->arguments[position], call->names[position]);
}
