/* A complex problem as a real one of twice the size, called its real form. Counting from 0, entry k
 * of a vector becomes 2k, its real part, and 2k + 1. An entry a + bi of a matrix becomes the block
 * [a -b; b a]. Norms are unchanged, and integer points are Gaussian integers. */
#ifndef GAUSSIAN_H
#define GAUSSIAN_H

#include "mex.h"

/* Where the entries of a full array of doubles are, however the interpreter stores them. Entry k is
 * re[k * step] + i im[k * step], and `im` is NULL if the array is real. */
typedef struct {
    double *re, *im;
    size_t step;
} Parts;

Parts parts_of(const mxArray *doubles);

/* Writes the real form of `len` entries, from entry `first` on. */
void write_real_vector(Parts from, size_t first, size_t len, double *to);
/* Writes the real form of `columns` columns of `rows` entries, from entry `first` on. Consecutive
 * pages may be passed as one wide matrix. */
void write_real_matrix(Parts from, size_t first, size_t rows, size_t columns, double *to);
/* Destroys a matrix whose columns are in real form, and returns the complex one. */
mxArray *from_real_form(mxArray *real_form);

#endif
