/* Numeric arguments. Any numeric class, full or sparse, becomes full doubles. An integer that this
 * would round is refused, except in a bound: the library returns no point from 2^53 on, so there the
 * rounding changes no answer. */
#ifndef ARRAYS_H
#define ARRAYS_H

#include "call.h"
#include "gaussian.h"

/* A real matrix, stored column after column. */
typedef struct {
    const double *data;
    size_t rows, columns;
} Array;

/* An array as the caller gave it: real or complex, and with up to three dimensions. */
typedef struct {
    Parts parts;
    size_t rows, columns, pages;
} Numbers;

/* Passed for a size, it lets an argument have any. */
enum { ANY_SIZE = 0 };

/* The functions named any_* read any value, such as an option or a field, and call it `name` in their
 * errors. This one does not look at the entries. */
Numbers any_numbers(const mxArray *value, const char *name);
void refuse_not_finite(Numbers numbers, const char *name, int allow_infinite);

/* These refuse complex values and NaN. Only scalars and bounds may be infinite. */
Array any_matrix(const mxArray *value, const char *name);
const double *any_vector(const mxArray *value, const char *name, size_t len);
double any_scalar(const mxArray *value, const char *name);
/* Returns `len` bounds. A scalar is repeated, and so is `absent` if the value is not given. */
const double *any_bounds(const mxArray *value, const char *name, size_t len, double absent);
/* Refuses a fraction, or less than `least`. Anything above 2^63, infinity included, becomes 2^63. */
uint64_t whole_number(double value, const char *name, double least);

/* Makes the call complex if one of its first `count` arguments is. A drop-in's call stays real. */
void allow_complex(Call *call, int count);

/* These read the call's argument at `position`. In a complex call all but scalar() return the real
 * form, and take its sizes. A covariance is a square matrix that is symmetric, or Hermitian. */
Array matrix(Call *call, int position, size_t rows, size_t columns);
Array square(Call *call, int position, size_t n);
Array covariance(Call *call, int position, size_t n);
const double *vector(Call *call, int position, size_t len);
/* In a complex call, a real bound holds for both parts of its unknown. */
const double *bounds(Call *call, int position, size_t len, double absent);
double scalar(Call *call, int position);

/* Room for `len` doubles, which the interpreter frees when the call ends. */
double *temporary(size_t len);

/* Whether a value is neither left out nor []. */
int is_given(const mxArray *value);
/* An int64 or a uint64 as the nearest doubles, which no reader refuses. Other values stay as they are. */
const mxArray *rounded(const mxArray *value);

#endif
