/* A stack is many problems in one call: a matrix that they share, or a page for each, and a column
 * of data for each. It is handed to the library's batch calls in blocks of consecutive problems.
 *
 * A fault in what the problems share is an error. A fault in one problem's own data only refuses
 * that problem, so those data are not checked here. */
#ifndef STACK_H
#define STACK_H

#include "arrays.h"

/* Problems in the layout of the batch calls. */
typedef struct {
    size_t first, count;
    const double *a, *y;
    /* From one problem's matrix to the next. It is 0 if they share one. */
    size_t a_stride;
    int32_t *statuses;
} Block;

typedef struct {
    /* The size of one matrix, in real form if the call is complex. */
    size_t m, n;
    size_t problems, most_in_block;
    Block block;
    Numbers a, y;
    /* In a complex call, where block.a and block.y point. The caller may change y_copy. */
    double *a_copy, *y_copy;
    int32_t *statuses;
    double nodes, swaps;
} Stack;

/* Whether the first two arguments hold several problems. A vector as long as the matrix has rows is
 * one problem, even if it is a row. The drop-ins take no stacks. */
int is_stack(const Call *call);
/* Reads the first two arguments. */
Stack read_stack(Call *call);
/* Reads the second argument, for a matrix that is read already. The stack is a single block, so the
 * library works on the matrix only once. */
Stack read_stack_sharing(Call *call, Array matrix);

/* Moves stack->block on. Returns 0 if no problem is left, or no time. */
int next_block(const Call *call, Stack *stack);
/* Takes the status of the batch call on the current block. */
void finish_block(const Call *call, Stack *stack, ilsq_status status);

/* After the last block, writes `filler` to the `len` values of each problem that was refused or that
 * no block reached. */
void fill_unanswered(const Stack *stack, double *values, size_t len, double filler);
/* Warns of the problems that were not proved, and adds the record `info`. */
void finish_stack(Call *call, const Stack *stack);
/* finish_stack() for a call whose outputs so far are x and sq_norms, with `count` points a problem. */
void finish_stack_of_points(Call *call, const Stack *stack, size_t count);
/* Gives a single problem's `info` the field `statuses`, so that a script which reads that field
 * also works when its stack happens to hold one problem. */
void mark_as_stack_of_one(const Call *call, mxArray *info, ilsq_status status);

#endif
