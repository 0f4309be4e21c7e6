/* The commands of the standard form. */
#include "arrays.h"
#include "commands.h"
#include "errors.h"
#include "options.h"
#include "results.h"
#include "stack.h"

#include <math.h>
#include <string.h>

/* A matrix with the vector that it is to fit. */
typedef struct {
    size_t m, n;
    const double *a, *y;
} System;

static System system_of(Call *call, Array a, int y_position) {
    System it = {a.rows, a.columns, a.data, vector(call, y_position, a.rows)};
    return it;
}

static System any_system(Call *call) {
    return system_of(call, matrix(call, 0, ANY_SIZE, ANY_SIZE), 1);
}
static System square_system(Call *call) { return system_of(call, square(call, 0, ANY_SIZE), 1); }

static void solve_standard(Call *call) {
    allow_complex(call, 2);
    const System s = any_system(call);
    Points out = best_points(call, s.n);
    finish_points(
        call, out,
        ilsq_solve_standard(call->ctx, s.m, s.n, s.a, s.m, s.y, out.count, out.x, out.sq_norms));
}

static void solve_box_stack(Call *call) {
    Stack stack = read_stack(call);
    const Block *block = &stack.block;
    const size_t m = stack.m, n = stack.n;
    const double *lower = bounds(call, 2, n, -INFINITY), *upper = bounds(call, 3, n, INFINITY);
    if (count_option(call, "count", 1) > 1)
        fail("unsupported", "count must be 1 when there are several problems.");
    const Points out = new_points(call, n, stack.problems);
    while (next_block(call, &stack))
        finish_block(call, &stack,
                     ilsq_solve_box_batch(call->ctx, m, n, block->count, block->a, m,
                                          block->a_stride, block->y, m, lower, upper,
                                          out.x + block->first * n, out.sq_norms + block->first,
                                          block->statuses));
    finish_stack_of_points(call, &stack, 1);
}

static void solve_box(Call *call) {
    allow_complex(call, 2);
    if (is_stack(call)) {
        solve_box_stack(call);
        return;
    }
    const System s = any_system(call);
    const double *lower = bounds(call, 2, s.n, -INFINITY), *upper = bounds(call, 3, s.n, INFINITY);
    Points out = best_points(call, s.n);
    const ilsq_status status = ilsq_solve_box(call->ctx, s.m, s.n, s.a, s.m, s.y, lower, upper,
                                              out.count, out.x, out.sq_norms);
    mark_as_stack_of_one(call, finish_points(call, out, status), status);
}

static void solve_ellipsoid(Call *call) {
    allow_complex(call, 2);
    const System s = any_system(call);
    Points out = best_points(call, s.n);
    finish_points(call, out,
                  ilsq_solve_ellipsoid(call->ctx, s.m, s.n, s.a, s.m, s.y, scalar(call, 2),
                                       out.count, out.x, out.sq_norms));
}

static void solve_mixed(Call *call) {
    allow_complex(call, 3);
    const System s = system_of(call, matrix(call, 1, ANY_SIZE, ANY_SIZE), 2);
    Array real = {NULL, s.m, 0};
    if (is_given(call->arguments[0])) real = matrix(call, 0, s.m, ANY_SIZE);
    call->matrix_name = "[A B]";
    double *x = new_result(call, real.columns, count_option(call, "count", 1));
    Points out = best_points(call, s.n);
    finish_points(call, out,
                  ilsq_solve_mixed(call->ctx, s.m, real.columns, s.n, real.data, s.m, s.a, s.m, s.y,
                                   out.count, x, out.x, out.sq_norms));
}

/* The constraint of the options: a box from 'lower' and 'upper', an ellipsoid from 'alpha', or none. */
typedef struct {
    int is_box, is_ellipsoid;
    const double *lower, *upper;
    double alpha;
} Region;

static Region region_options(Call *call, size_t n) {
    const mxArray *lower = option(call, "lower"), *upper = option(call, "upper");
    Region it = {lower || upper, option(call, "alpha") != NULL,
                 any_bounds(lower, "lower", n, -INFINITY), any_bounds(upper, "upper", n, INFINITY),
                 number_option(call, "alpha", INFINITY)};
    if (it.is_box && it.is_ellipsoid) fail("unsupported", "alpha cannot be combined with bounds.");
    return it;
}

typedef ilsq_status Reduction(ilsq_context *, size_t, size_t, const double *, size_t,
                              const double *, double *, size_t, double *, size_t, double *, size_t,
                              double *, size_t, double *);

static Reduction *unconstrained_reduction(int reduction) {
    switch (reduction) {
    case ILSQ_REDUCTION_DEFAULT:
    case ILSQ_REDUCTION_LLL: return ilsq_reduce_lll;
    case ILSQ_REDUCTION_NONE: return ilsq_reduce_qr;
    case ILSQ_REDUCTION_SORTED_QR: return ilsq_reduce_sorted_qr;
    case ILSQ_REDUCTION_PLLL: return ilsq_reduce_plll;
    case ILSQ_REDUCTION_EFFECTIVE_LLL: return ilsq_reduce_effective_lll;
    case ILSQ_REDUCTION_KORKINE_ZOLOTAREFF: return ilsq_reduce_korkine_zolotareff;
    case ILSQ_REDUCTION_VBLAST: return ilsq_reduce_vblast;
    default:
        fail("unsupported", "This reduction does not apply, or needs its constraint.");
        return NULL;
    }
}

static void reduce_standard(Call *call) {
    const Array a = matrix(call, 0, ANY_SIZE, ANY_SIZE);
    const size_t m = a.rows, n = a.columns;
    const Region region = region_options(call, n);
    const int reduction = enumerator_option(call, "reduction");
    const int constrained = region.is_box || region.is_ellipsoid;
    const double *y = constrained || is_given(call->arguments[1]) ? vector(call, 1, m) : NULL;
    mxArray *record = new_record(call);
    double *q = new_field(record, "Q", m, n), *r = new_field(record, "R", n, n);
    double *z = new_field(record, "Z", n, n), *inverse = new_field(record, "Z_inverse", n, n);
    double *y_bar = new_field(record, "y_bar", n, 1);

    ilsq_status status;
    if (region.is_box) {
        if (reduction != ILSQ_REDUCTION_DEFAULT && reduction != ILSQ_REDUCTION_CHANG_HAN)
            fail("unsupported", "Only the reduction 'chang_han' takes bounds.");
        double *z_lower = new_field(record, "z_lower", n, 1),
               *z_upper = new_field(record, "z_upper", n, 1);
        status = ilsq_reduce_chang_han(call->ctx, m, n, a.data, m, y, region.lower, region.upper, q,
                                       m, r, n, z, n, inverse, n, y_bar, z_lower, z_upper);
    } else if (region.is_ellipsoid && reduction == ILSQ_REDUCTION_CLLL) {
        status = ilsq_reduce_clll(call->ctx, m, n, a.data, m, y, region.alpha, q, m, r, n, z, n,
                                  inverse, n, y_bar);
    } else {
        status = unconstrained_reduction(reduction)(call->ctx, m, n, a.data, m, y, q, m, r, n, z, n,
                                                    inverse, n, y ? y_bar : NULL);
    }
    finish_record(call, record, status);
}

static void qr_pivoted(Call *call) {
    const System s = any_system(call);
    const size_t rows = s.m < s.n ? s.m : s.n;
    double *r = new_result(call, rows, s.n), *rotated = new_result(call, s.m, 1);
    size_t *pivots = mxCalloc(s.n, sizeof *pivots);
    check(call, ilsq_qr_pivoted(call->ctx, s.m, s.n, s.a, s.m, s.y, r, rows, pivots, rotated));
    add_pivots(call, pivots, s.n);
}

static void project(Call *call) {
    const System s = any_system(call);
    double *y_bar = new_result(call, s.n, 1), *sq_residual = new_result(call, 1, 1);
    check(call, ilsq_project(call->ctx, s.m, s.n, s.a, s.m, s.y, y_bar, sq_residual));
}

static void search_standard(Call *call) {
    const System s = square_system(call);
    const Region region = region_options(call, s.n);
    const int search = enumerator_option(call, "search");
    if (search == ILSQ_SEARCH_POHST && (region.is_box || region.is_ellipsoid))
        fail("unsupported", "The search 'pohst' takes no constraint.");
    Points out = best_points(call, s.n);
    ilsq_status status;
    if (region.is_box)
        status = ilsq_search_box(call->ctx, s.n, s.a, s.n, s.y, region.lower, region.upper,
                                 out.count, out.x, out.sq_norms);
    else if (region.is_ellipsoid)
        status = (search == ILSQ_SEARCH_DEFAULT ? ilsq_search_ellipsoid : ilsq_search_eils)(
            call->ctx, s.n, s.a, s.n, s.y, region.alpha, out.count, out.x, out.sq_norms);
    else
        status = (search == ILSQ_SEARCH_POHST ? ilsq_search_pohst : ilsq_search_schnorr_euchner)(
            call->ctx, s.n, s.a, s.n, s.y, out.count, out.x, out.sq_norms);
    finish_points(call, out, status);
}

static void search_radius(Call *call) {
    const System s = square_system(call);
    Points out = new_points(call, s.n, count_option(call, "capacity", 10000));
    finish_points(call, out,
                  ilsq_search_radius(call->ctx, s.n, s.a, s.n, s.y, scalar(call, 2), out.count,
                                     out.x, out.sq_norms, NULL));
}

static void babai(Call *call) {
    const System s = square_system(call);
    Points out = new_points(call, s.n, 1);
    finish_points(call, out, ilsq_babai(call->ctx, s.n, s.a, s.n, s.y, out.x, out.sq_norms));
}

static void enclosing_box(Call *call) {
    const Array r = square(call, 0, ANY_SIZE);
    double *lower = new_result(call, r.rows, 1), *upper = new_result(call, r.rows, 1);
    check(call,
          ilsq_enclosing_box(call->ctx, r.rows, r.data, r.rows, scalar(call, 1), lower, upper));
}

static void map_back(Call *call, ilsq_status map(ilsq_context *, size_t, const double *, size_t,
                                                 size_t, const double *, double *)) {
    const Array z = square(call, 0, ANY_SIZE);
    const size_t n = z.rows;
    /* One point may come as a row. */
    const int is_row = mxGetM(call->arguments[1]) == 1 && n > 1;
    const Array points = is_row ? matrix(call, 1, 1, n) : matrix(call, 1, n, ANY_SIZE);
    const size_t count = is_row ? 1 : points.columns;
    check(call, map(call->ctx, n, z.data, n, count, points.data, new_result(call, n, count)));
}

static void map_back_standard(Call *call) { map_back(call, ilsq_map_back_standard); }
static void map_back_quadratic(Call *call) { map_back(call, ilsq_map_back_quadratic); }

static void to_quadratic(Call *call) {
    const System s = any_system(call);
    double *w = new_result(call, s.n, s.n), *x_hat = new_result(call, s.n, 1);
    check(call, ilsq_to_quadratic(call->ctx, s.m, s.n, s.a, s.m, s.y, w, s.n, x_hat,
                                  new_result(call, 1, 1)));
}

/* Returns its argument, checked and as full doubles, for a drop-in that does its own arithmetic on it. */
static void as_doubles(Call *call) {
    const Array array = matrix(call, 0, ANY_SIZE, ANY_SIZE);
    memcpy(new_result(call, array.rows, array.columns), array.data,
           array.rows * array.columns * sizeof *array.data);
}

#define SOLVE_OPTIONS "count reduction search delta " LIMITS

const Command STANDARD_COMMANDS[] = {
    {"solve_standard", solve_standard, "A y", 2, SOLVE_OPTIONS},
    {"solve_box", solve_box, "A y lower upper", 4, SOLVE_OPTIONS},
    {"solve_ellipsoid", solve_ellipsoid, "A y alpha", 3, SOLVE_OPTIONS},
    {"solve_mixed", solve_mixed, "A B y", 3, SOLVE_OPTIONS},
    {"reduce_standard", reduce_standard, "A y", 1, "reduction delta lower upper alpha " LIMITS},
    {"qr_pivoted", qr_pivoted, "A y", 2, ""},
    {"project", project, "Q y", 2, ""},
    {"search_standard", search_standard, "R y_bar", 2, "count search lower upper alpha " LIMITS},
    {"search_radius", search_radius, "R y_bar sq_radius", 3, "capacity " LIMITS},
    {"babai", babai, "R y_bar", 2, ""},
    {"enclosing_box", enclosing_box, "R alpha", 2, ""},
    {"map_back_standard", map_back_standard, "Z points", 2, ""},
    {"map_back_quadratic", map_back_quadratic, "Z_inverse points", 2, ""},
    {"to_quadratic", to_quadratic, "A y", 2, ""},
    {"doubles", as_doubles, "A", 1, ""},
    {NULL, NULL, NULL, 0, NULL},
};
