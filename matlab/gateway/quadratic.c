/* The commands of the quadratic form. */
#include "arrays.h"
#include "commands.h"
#include "errors.h"
#include "options.h"
#include "results.h"
#include "stack.h"

#include <string.h>

/* The fields of the record that a reduction returns. */
typedef struct {
    mxArray *record;
    size_t n;
    double *z, *z_inverse, *l, *d, *z_hat;
} Reduced;

static Reduced new_reduced(Call *call, size_t n) {
    Reduced it;
    it.record = new_record(call);
    it.n = n;
    it.z = new_field(it.record, "Z", n, n);
    it.z_inverse = new_field(it.record, "Z_inverse", n, n);
    it.l = new_field(it.record, "L", n, n);
    it.d = new_field(it.record, "d", n, 1);
    it.z_hat = new_field(it.record, "z_hat", n, 1);
    return it;
}

static void copy_field(const mxArray *record, const char *name, double *copy, size_t n,
                       size_t columns) {
    Array field = any_matrix(mxGetField(record, 0, name), name);
    if (field.rows * field.columns != n * columns || (columns > 1 && field.rows != n))
        fail("size", "The field %s does not match the size of L.", name);
    memcpy(copy, field.data, n * columns * sizeof *copy);
}

/* Adds a copy of the record at `position` as the next output. The library changes its arrays in
 * place, which a MEX function may not do to an input. */
static Reduced copy_reduced(Call *call, int position) {
    const mxArray *record = call->arguments[position];
    if (!mxIsStruct(record) || mxGetNumberOfElements(record) != 1)
        fail("badParameter", "%s must be a result of ilsq.reduce_quadratic.",
             call->names[position]);
    Reduced it = new_reduced(call, any_matrix(mxGetField(record, 0, "L"), "L").rows);
    copy_field(record, "Z", it.z, it.n, it.n);
    copy_field(record, "Z_inverse", it.z_inverse, it.n, it.n);
    copy_field(record, "L", it.l, it.n, it.n);
    copy_field(record, "d", it.d, it.n, 1);
    copy_field(record, "z_hat", it.z_hat, it.n, 1);
    return it;
}

/* Reads an index that counts from 1, and returns it counting from 0. */
static size_t index_argument(Call *call, int position) {
    return (size_t)whole_number(scalar(call, position), call->names[position], 1) - 1;
}

static void solve_quadratic_stack(Call *call, Array w) {
    Stack stack = read_stack_sharing(call, w);
    const Block *block = &stack.block;
    const size_t n = w.rows, count = count_option(call, "count", 1);
    const Points out = new_points(call, n, count * stack.problems);
    while (next_block(call, &stack))
        finish_block(call, &stack,
                     ilsq_solve_quadratic_batch(call->ctx, n, block->count, w.data, n, block->y, n,
                                                count, out.x + block->first * count * n,
                                                out.sq_norms + block->first * count,
                                                block->statuses));
    finish_stack_of_points(call, &stack, count);
}

static void solve_quadratic(Call *call) {
    allow_complex(call, 2);
    const Array w = covariance(call, 0, ANY_SIZE);
    if (is_stack(call)) {
        solve_quadratic_stack(call, w);
        return;
    }
    const size_t n = w.rows;
    const double *x_hat = vector(call, 1, n);
    Points out = best_points(call, n);
    const ilsq_status status =
        ilsq_solve_quadratic(call->ctx, n, w.data, n, x_hat, out.count, out.x, out.sq_norms);
    mark_as_stack_of_one(call, finish_points(call, out, status), status);
}

/* Some toolbox functions read only the lower triangle, and so accept any upper one. Their drop-ins
 * pass the option 'lower_only', which skips the check of symmetry. */
static Array covariance_or_triangle(Call *call) {
    return (number_option(call, "lower_only", 0) ? square : covariance)(call, 0, ANY_SIZE);
}

static void factor(Call *call, int pivoting) {
    const Array w = covariance_or_triangle(call);
    const size_t n = w.rows;
    double *l = new_result(call, n, n), *d = new_result(call, n, 1);
    if (!pivoting) {
        check(call, ilsq_ltdl(call->ctx, n, w.data, n, l, n, d));
        return;
    }
    size_t *pivots = mxCalloc(n, sizeof *pivots);
    check(call, ilsq_ltdl_pivoted(call->ctx, n, w.data, n, l, n, d, pivots));
    add_pivots(call, pivots, n);
}

static void ltdl(Call *call) { factor(call, 0); }
static void ltdl_pivoted(Call *call) { factor(call, 1); }

typedef ilsq_status Reduction(ilsq_context *, size_t, const double *, size_t, const double *,
                              double *, size_t, double *, size_t, double *, size_t, double *,
                              double *);

static Reduction *chosen_reduction(Call *call) {
    switch (enumerator_option(call, "reduction")) {
    case ILSQ_REDUCTION_DEFAULT:
    case ILSQ_REDUCTION_LAMBDA: return ilsq_reduce_lambda;
    case ILSQ_REDUCTION_NONE: return ilsq_reduce_none;
    case ILSQ_REDUCTION_MREDUCTION: return ilsq_reduce_mreduction;
    case ILSQ_REDUCTION_MINREDUCTION: return ilsq_reduce_minreduction;
    case ILSQ_REDUCTION_PREDUCTION: return ilsq_reduce_preduction;
    default:
        fail("unsupported", "This reduction does not apply to the quadratic form.");
        return NULL;
    }
}

static void reduce_quadratic(Call *call) {
    const Array w = covariance_or_triangle(call);
    const size_t n = w.rows;
    const double *x_hat = is_given(call->arguments[1]) ? vector(call, 1, n) : NULL;
    Reduced it = new_reduced(call, n);
    finish_record(call, it.record,
                  chosen_reduction(call)(call->ctx, n, w.data, n, x_hat, it.z, n, it.z_inverse, n,
                                         it.l, n, it.d, x_hat ? it.z_hat : NULL));
}

static void gauss_transform(Call *call) {
    const size_t row = index_argument(call, 1), column = index_argument(call, 2);
    Reduced it = copy_reduced(call, 0);
    finish_record(call, it.record,
                  ilsq_gauss_transform(call->ctx, it.n, row, column, it.z, it.n, it.z_inverse, it.n,
                                       it.l, it.n, it.z_hat));
}

static void swap(Call *call) {
    const size_t k = index_argument(call, 1);
    Reduced it = copy_reduced(call, 0);
    finish_record(
        call, it.record,
        ilsq_swap(call->ctx, it.n, k, it.z, it.n, it.z_inverse, it.n, it.l, it.n, it.d, it.z_hat));
}

static void transform(Call *call) {
    const Array z = square(call, 0, ANY_SIZE);
    const size_t n = z.rows;
    check(call,
          ilsq_transform(call->ctx, n, z.data, n, vector(call, 1, n), new_result(call, n, 1)));
}

static void search_factors(Call *call, int first_point_only) {
    const Array l = square(call, 0, ANY_SIZE);
    const size_t n = l.rows;
    const double *d = vector(call, 1, n), *z_hat = vector(call, 2, n);
    call->matrix_name = call->names[1];
    Points out = best_points(call, n);
    finish_points(call, out,
                  first_point_only
                      ? ilsq_bootstrap(call->ctx, n, l.data, n, d, z_hat, out.x, out.sq_norms)
                      : ilsq_search_quadratic(call->ctx, n, l.data, n, d, z_hat, out.count, out.x,
                                              out.sq_norms));
}

static void search_quadratic(Call *call) { search_factors(call, 0); }
static void bootstrap(Call *call) { search_factors(call, 1); }

static void ltdl_product(Call *call) {
    const Array l = square(call, 0, ANY_SIZE);
    const size_t n = l.rows;
    call->matrix_name = call->names[1];
    check(call,
          ilsq_ltdl_product(call->ctx, n, l.data, n, vector(call, 1, n), new_result(call, n, n), n));
}

static void initial_radius(Call *call) {
    const Array l = square(call, 0, ANY_SIZE);
    const size_t n = l.rows;
    call->matrix_name = call->names[1];
    check(call, ilsq_initial_radius(call->ctx, n, l.data, n, vector(call, 1, n), vector(call, 2, n),
                                    count_option(call, "count", 2),
                                    number_option(call, "factor", 1.5), new_result(call, 1, 1)));
}

static void to_standard(Call *call) {
    const Array w = covariance(call, 0, ANY_SIZE);
    const size_t n = w.rows;
    double *a = new_result(call, n, n), *y = new_result(call, n, 1);
    check(call, ilsq_to_standard(call->ctx, n, w.data, n, vector(call, 1, n), a, n, y));
}

static void backward_error(Call *call) {
    double *error = new_result(call, 1, 1);
    Reduced it = copy_reduced(call, 1);
    /* copy_reduced() added its copy as a second output, which this command does not have. */
    call->result_count = 1;
    const size_t n = it.n;
    check(call, ilsq_backward_error(call->ctx, n, covariance(call, 0, n).data, n, it.z_inverse, n,
                                    it.l, n, it.d, error));
}

static void measure(Call *call,
                    ilsq_status of(ilsq_context *, size_t, const double *, size_t, double *)) {
    const Array w = covariance(call, 0, ANY_SIZE);
    check(call, of(call->ctx, w.rows, w.data, w.rows, new_result(call, 1, 1)));
}

static void correlation_sum(Call *call) { measure(call, ilsq_correlation_sum); }
static void condition_number(Call *call) { measure(call, ilsq_condition_number); }
static void adop(Call *call) { measure(call, ilsq_adop); }

static void version(Call *call) {
    call->results[call->result_count++] = mxCreateString(ilsq_version());
}

const Command QUADRATIC_COMMANDS[] = {
    {"solve_quadratic", solve_quadratic, "W x_hat", 2, "count reduction search " LIMITS},
    {"ltdl", ltdl, "W", 1, "lower_only"},
    {"ltdl_pivoted", ltdl_pivoted, "W", 1, ""},
    {"reduce_quadratic", reduce_quadratic, "W x_hat", 1, "reduction time_limit lower_only"},
    {"gauss_transform", gauss_transform, "reduced row column", 3, ""},
    {"swap", swap, "reduced k", 2, ""},
    {"transform", transform, "Z x_hat", 2, ""},
    {"search_quadratic", search_quadratic, "L d z_hat", 3, "count " LIMITS},
    {"bootstrap", bootstrap, "L d z_hat", 3, ""},
    {"ltdl_product", ltdl_product, "L d", 2, ""},
    {"initial_radius", initial_radius, "L d z_hat", 3, "count factor"},
    {"to_standard", to_standard, "W x_hat", 2, ""},
    {"backward_error", backward_error, "W reduced", 2, ""},
    {"correlation_sum", correlation_sum, "W", 1, ""},
    {"condition_number", condition_number, "W", 1, ""},
    {"adop", adop, "W", 1, ""},
    {"version", version, "", 0, ""},
    {NULL, NULL, NULL, 0, NULL},
};
