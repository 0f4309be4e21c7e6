/* Numeric arguments. Any real numeric class, full or sparse, becomes full doubles. An integer that
 * this would round is refused. */
#ifndef ARRAYS_H
#define ARRAYS_H

#include "call.h"

typedef struct {
    const double *data;
    size_t rows, columns;
} Array;

enum { ANY_SIZE = 0 };
Array any_matrix(const mxArray *value, const char *name);
const double *any_vector(const mxArray *value, const char *name, size_t len);
const double *bounds(const mxArray *value, const char *name, size_t len, double absent);
double any_scalar(const mxArray *value, const char *name);
uint64_t whole_number(double value, const char *name, double least);
Array matrix(Call *call, int position, size_t rows, size_t columns);
Array square(Call *call, int position, size_t n);
Array covariance(Call *call, int position, size_t n);
const double *vector(Call *call, int position, size_t len);
double scalar(Call *call, int position);
int is_given(const mxArray *value);
int is_wide_integer(const mxArray *value);

#endif
