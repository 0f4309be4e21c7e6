/* Outputs. The interpreter frees those that are not returned. */
#ifndef RESULTS_H
#define RESULTS_H

#include "call.h"

double *new_result(Call *call, size_t rows, size_t columns);
/* Adds a row of indices that count from one, and frees `pivots`. */
void add_pivots(Call *call, size_t *pivots, size_t n);
mxArray *new_record(Call *call);
double *new_field(mxArray *record, const char *name, size_t rows, size_t columns);
void set_text_field(mxArray *record, const char *name, const char *text);

/* Adds the results x and sq_norms. */
typedef struct {
    size_t count;
    double *x, *sq_norms;
    int first_result;
} Points;
Points new_points(Call *call, size_t n, size_t count);
/* As many as the option 'count' asks for. */
Points best_points(Call *call, size_t n);
/* Checks the status, trims the points to those found, and adds the record `info`. */
mxArray *finish_points(Call *call, Points points, ilsq_status status);
void finish_record(const Call *call, mxArray *record, ilsq_status status);

#endif
