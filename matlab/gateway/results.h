/* Outputs. The interpreter frees those that are not returned. */
#ifndef RESULTS_H
#define RESULTS_H

#include "call.h"
#include "gaussian.h"

/* These add a matrix of zeros as the call's next output, and return its entries. */
double *new_result(Call *call, size_t rows, size_t columns);
Parts new_complex_result(Call *call, size_t rows, size_t columns);
/* Adds the library's pivots, which count from 0, as a row that counts from 1. Frees `pivots`. */
void add_pivots(Call *call, size_t *pivots, size_t n);
/* Adds a record, which is a 1 by 1 struct, as the next output. */
mxArray *new_record(Call *call);
double *new_field(mxArray *record, const char *name, size_t rows, size_t columns);
void set_text_field(mxArray *record, const char *name, const char *text);

/* The outputs x and sq_norms, with room for `count` points. */
typedef struct {
    size_t count;
    double *x, *sq_norms;
    /* The position of x among the call's results. sq_norms follows it. */
    int first_result;
} Points;
Points new_points(Call *call, size_t n, size_t count);
/* new_points() for as many as the option 'count' asks for. */
Points best_points(Call *call, size_t n);
/* Checks the status, trims the points to those found, and adds and returns the record `info`. In a
 * complex call, x and the outputs before it become complex. */
mxArray *finish_points(Call *call, Points points, ilsq_status status);
/* Adds the fields status, nodes and swaps. */
void describe(mxArray *record, ilsq_status status, double nodes, double swaps);
/* Checks the status, and describes the library's last call. */
void finish_record(const Call *call, mxArray *record, ilsq_status status);

#endif
