/* One call of the gateway: its arguments, its context and its results. */
#ifndef CALL_H
#define CALL_H

#include "ilsq.h"
#include "mex.h"

enum { MAX_ARGUMENTS = 7, MAX_RESULTS = 4, MAX_NAME = 48 };

typedef struct {
    ilsq_context *ctx;
    /* The positional arguments, NULL where left out, and their names. */
    const mxArray *arguments[MAX_ARGUMENTS];
    char names[MAX_ARGUMENTS][MAX_NAME];
    /* The name/value pairs after them. */
    const mxArray **options;
    int option_count;
    /* Whether the caller is one of matlab/compat's replacements for a toolbox function. */
    int is_drop_in;
    /* The argument to name when the library's error names none. By default, the first matrix read. */
    const char *matrix_name;
    mxArray *results[MAX_RESULTS];
    int result_count;
} Call;

#endif
