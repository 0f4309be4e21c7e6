#include "stack.h"
#include "errors.h"
#include "options.h"
#include "results.h"

#include <math.h>

/* A block of a complex stack is converted to about this many doubles, so that they are still in the
 * cache when the library reads them. */
enum { BLOCK_DOUBLES = 32768 };

/* A block's size is a multiple of this, so that it fills vectors of any width. */
enum { BLOCK_UNIT = 64 };

int is_stack(const Call *call) {
    const mxArray *a = call->arguments[0], *y = call->arguments[1];
    if (call->is_drop_in) return 0;
    return mxGetNumberOfDimensions(a) > 2 || mxGetNumberOfDimensions(y) > 2 ||
           (mxGetM(y) == mxGetM(a) && mxGetN(y) > 1);
}

/* Reads the second argument as columns of `rows` entries. */
static void read_columns(Call *call, Stack *stack, size_t rows) {
    const char *name = call->names[1];
    const Numbers y = any_numbers(call->arguments[1], name);
    const int is_one_row = y.rows == 1 && y.columns == rows && y.pages == 1;
    if (y.rows != rows && !is_one_row)
        fail("size", "%s must have %.0f rows, not %.0f.", name, (double)rows, (double)y.rows);
    if (y.pages > 1 && y.columns > 1)
        fail("size", "Each page of %s must be one column, not %.0f.", name, (double)y.columns);
    stack->y = y;
    stack->problems = stack->most_in_block = is_one_row ? 1 : y.columns * y.pages;
    stack->statuses = mxMalloc(stack->problems * sizeof *stack->statuses);
}

Stack read_stack(Call *call) {
    const Numbers a = any_numbers(call->arguments[0], call->names[0]);
    const size_t parts = call->is_complex ? 2 : 1;
    Stack it = {.m = parts * a.rows, .n = parts * a.columns, .a = a};
    call->matrix_name = call->names[0];
    read_columns(call, &it, a.rows);
    if (a.pages == 1) {
        it.block.a = matrix(call, 0, ANY_SIZE, ANY_SIZE).data;
    } else if (a.pages == it.problems) {
        it.block.a_stride = it.m * it.n;
    } else {
        fail("size", "%s must have a column for each of the %.0f pages of %s, not %.0f.",
             call->names[1], (double)a.pages, call->names[0], (double)it.problems);
    }
    if (call->is_complex) {
        const size_t units = BLOCK_DOUBLES / BLOCK_UNIT / (it.block.a_stride + it.m + it.n);
        const size_t most = BLOCK_UNIT * (units ? units : 1);
        if (most < it.problems) it.most_in_block = most;
        if (a.pages > 1) it.a_copy = temporary(it.most_in_block * it.block.a_stride);
        it.y_copy = temporary(it.most_in_block * it.m);
    }
    return it;
}

Stack read_stack_sharing(Call *call, Array matrix) {
    Stack it = {.m = matrix.rows, .n = matrix.columns, .block = {.a = matrix.data}};
    read_columns(call, &it, call->is_complex ? it.m / 2 : it.m);
    if (call->is_complex) it.y_copy = temporary(it.problems * it.m);
    return it;
}

int next_block(const Call *call, Stack *stack) {
    Block *block = &stack->block;
    const size_t first = block->first + block->count, left = stack->problems - first;
    /* A block can be too short for the library to look at the clock. */
    if (left == 0 || (first > 0 && is_out_of_time(call))) {
        for (size_t p = first; p < stack->problems; p++) stack->statuses[p] = ILSQ_STOPPED;
        return 0;
    }
    block->first = first;
    block->count = left < stack->most_in_block ? left : stack->most_in_block;
    block->statuses = stack->statuses + first;
    if (!call->is_complex) {
        if (block->a_stride) block->a = stack->a.parts.re + first * block->a_stride;
        block->y = stack->y.parts.re + first * stack->m;
        return 1;
    }
    const size_t rows = stack->m / 2, columns = stack->n / 2;
    if (block->a_stride) {
        write_real_matrix(stack->a.parts, first * rows * columns, rows, block->count * columns,
                          stack->a_copy);
        block->a = stack->a_copy;
    }
    write_real_vector(stack->y.parts, first * rows, block->count * rows, stack->y_copy);
    block->y = stack->y_copy;
    return 1;
}

void finish_block(const Call *call, Stack *stack, ilsq_status status) {
    if (status < 0) check(call, status);
    stack->nodes += (double)ilsq_context_nodes(call->ctx);
    stack->swaps += (double)ilsq_context_swaps(call->ctx);
}

void fill_unanswered(const Stack *stack, double *values, size_t len, double filler) {
    const size_t reached = stack->block.first + stack->block.count;
    for (size_t p = 0; p < stack->problems; p++)
        if (stack->statuses[p] < 0 || p >= reached)
            for (size_t k = 0; k < len; k++) values[p * len + k] = filler;
}

/* Raises each kind of warning once, however many problems it concerns. */
static void warn_of_statuses(const Call *call, const Stack *stack) {
    size_t refused = 0, first_refused = 0;
    uint32_t warned = 0;
    for (size_t p = 0; p < stack->problems; p++) {
        const int32_t status = stack->statuses[p];
        if (status < 0 && refused++ == 0) first_refused = p;
        if (status > 0 && status < 32 && !(warned >> status & 1)) {
            warned |= (uint32_t)1 << status;
            check(call, status);
        }
    }
    if (refused)
        mexWarnMsgIdAndTxt("ilsq:refused",
                           "%.0f of %.0f problems were refused, and their results are NaN. The "
                           "first is problem %.0f: %s.",
                           (double)refused, (double)stack->problems, (double)first_refused + 1,
                           ilsq_status_text(stack->statuses[first_refused]));
}

void finish_stack(Call *call, const Stack *stack) {
    int32_t any_status = 0;
    for (size_t p = 0; p < stack->problems; p++) any_status |= stack->statuses[p];
    if (any_status) warn_of_statuses(call, stack);

    mxArray *info = new_record(call);
    describe(info, any_status ? ILSQ_NOT_ALL_OK : ILSQ_OK, stack->nodes, stack->swaps);
    double *statuses = new_field(info, "statuses", 1, stack->problems);
    for (size_t p = 0; any_status && p < stack->problems; p++) statuses[p] = stack->statuses[p];
}

static void cut_into_pages(mxArray *matrix, size_t columns, size_t pages) {
    const mwSize sizes[] = {(mwSize)mxGetM(matrix), (mwSize)columns, (mwSize)pages};
    mxSetDimensions(matrix, sizes, 3);
}

void finish_stack_of_points(Call *call, const Stack *stack, size_t count) {
    mxArray **x = &call->results[0], *sq_norms = call->results[1];
    fill_unanswered(stack, mxGetPr(*x), stack->n * count, NAN);
    fill_unanswered(stack, mxGetPr(sq_norms), count, INFINITY);
    if (call->is_complex) *x = from_real_form(*x);
    if (count > 1) {
        cut_into_pages(*x, count, stack->problems);
        cut_into_pages(sq_norms, count, stack->problems);
    }
    finish_stack(call, stack);
}

void mark_as_stack_of_one(const Call *call, mxArray *info, ilsq_status status) {
    if (!call->is_drop_in) *new_field(info, "statuses", 1, 1) = status;
}
