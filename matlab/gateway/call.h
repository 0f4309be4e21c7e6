/* One call of the gateway: its arguments, its context and its results. */
#ifndef CALL_H
#define CALL_H

#include "ilsq.h"
#include "mex.h"

/* MAX_NAME is the size of a buffer for a name or a choice, with its terminating zero. */
enum { MAX_ARGUMENTS = 7, MAX_RESULTS = 4, MAX_NAME = 48 };

typedef struct {
    ilsq_context *ctx;
    /* The positional arguments, NULL where left out, and their names. */
    const mxArray *arguments[MAX_ARGUMENTS];
    char names[MAX_ARGUMENTS][MAX_NAME];
    /* The name/value pairs after them. The count includes both names and values. */
    const mxArray **options;
    int option_count;
    /* Whether the caller is one of matlab/compat's replacements for a toolbox function. */
    int is_drop_in;
    /* Whether the problem is complex, so that the library sees the real form of gaussian.h. */
    int is_complex;
    /* The reading of clock_seconds() at which to stop. It is infinite without a time limit. */
    double deadline;
    /* The argument that an error message blames if the library names none. Unless a command sets it,
     * it is the first matrix that was read. */
    const char *matrix_name;
    mxArray *results[MAX_RESULTS];
    /* How many outputs have been made so far, and how many the caller asked for. */
    int result_count, wanted_results;
} Call;

#endif
