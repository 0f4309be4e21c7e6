/* Numeric arguments. Any real numeric class, full or sparse, becomes full doubles. An integer that
 * this would round is refused. */
#ifndef ARRAYS_H
#define ARRAYS_H

#include "call.h"

typedef struct {
    const double *data;
    size_t rows, columns;
} Array;

/* In place of a size that an argument must have. */
enum { ANY_SIZE = 0 };

/* These read any value, such as an option or a field, and call it `name` in their errors. All refuse
 * NaN, and only scalars and bounds may be infinite. */
Array any_matrix(const mxArray *value, const char *name);
const double *any_vector(const mxArray *value, const char *name, size_t len);
double any_scalar(const mxArray *value, const char *name);
/* Returns `len` bounds. A scalar is repeated, and so is `absent` if the value is not given. */
const double *bounds(const mxArray *value, const char *name, size_t len, double absent);
/* Refuses a fraction, or less than `least`. Anything above 2^63, infinity included, becomes 2^63. */
uint64_t whole_number(double value, const char *name, double least);

/* These read the call's argument at `position`. A covariance is a square matrix that is symmetric. */
Array matrix(Call *call, int position, size_t rows, size_t columns);
Array square(Call *call, int position, size_t n);
Array covariance(Call *call, int position, size_t n);
const double *vector(Call *call, int position, size_t len);
double scalar(Call *call, int position);

/* Whether a value is neither left out nor []. */
int is_given(const mxArray *value);
/* Whether it is an int64 or a uint64, the classes that a double may not hold. */
int is_wide_integer(const mxArray *value);

#endif
