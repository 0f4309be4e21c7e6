/* One call of any function of the header. */
#include "harness.h"

#include <limits.h>

/* Groups of arguments. A matrix comes with its leading dimension. */
#define IN(kind, rows, columns) matrix(kind, rows, columns), (rows) + extra
#define OUT(rows, columns) output(rows, columns), (rows) + extra
#define LIST(len) list_output(len, 1)
#define W n, IN(COVARIANCE, n, n)
#define W_X W, vector(REALS, n)
#define A_Y m, n, IN(REALS, m, n), vector(REALS, m)
#define L_D_Z n, IN(REALS, n, n), vector(POSITIVE, n), vector(REALS, n)
#define R_Y n, IN(REALS, n, n), vector(REALS, n)
#define BOX vector(LOWER_BOUNDS, n), vector(UPPER_BOUNDS, n)
#define POINTS count, list_output(n, count), LIST(count)
#define POINT LIST(n), LIST(1)
#define Z_L_D OUT(n, n), OUT(n, n), OUT(n, n), LIST(n), LIST(n)
#define Q_R_Z OUT(m, n), OUT(n, n), OUT(n, n), OUT(n, n), LIST(n)
#define EDITED(kind) in_place(matrix(kind, n, n)), n + extra
#define Z_L_EDITED EDITED(INTEGERS), EDITED(INTEGERS), EDITED(REALS)
#define FLOAT W_X, p, vector(REALS, p), IN(COVARIANCE, p, p), IN(REALS, p, n)
#define RANKING vector(REALS, n), (const void *)vector(INTEGERS, n)
#define INDEX (next_byte() % 5 - (size_t)1)
#define CHOICE ((int32_t)(next_byte() % 10) - 1)

static int as_int(size_t size) { return size > INT_MAX ? -1 : (int)size; }

/* The calls whose answers brute force can check. */
static int solve(ilsq_context *ctx, unsigned choice) {
    const double alpha = parameter();
    double *x = list_output(n, count), *sq_norms = LIST(count);
    Problem it = {0};
    int status;
    if (choice < 3) {
        /* RTKLIB's functions have no leading dimension, and only their own node limit. */
        if (choice > 0) extra = 0;
        it.w = matrix(COVARIANCE, n, n);
        it.y = vector(REALS, n);
        status = choice == 0 || (n > 20 && n < 100)
                     ? ilsq_solve_quadratic(ctx, n, it.w, n + extra, it.y, count, x, sq_norms)
                     : (choice == 1 ? ilsq_lambda : ilsq_lambda_search)(as_int(n), as_int(count),
                                                                        it.y, it.w, x, sq_norms);
    } else {
        it.a = matrix(REALS, m, n);
        it.y = vector(REALS, m);
        if (choice == 3) {
            status = ilsq_solve_standard(ctx, m, n, it.a, m + extra, it.y, count, x, sq_norms);
        } else if (choice == 4) {
            it.lower = vector(LOWER_BOUNDS, n);
            it.upper = vector(UPPER_BOUNDS, n);
            status = ilsq_solve_box(ctx, m, n, it.a, m + extra, it.y, it.lower, it.upper, count, x,
                                    sq_norms);
        } else {
            it.alpha = &alpha;
            status =
                ilsq_solve_ellipsoid(ctx, m, n, it.a, m + extra, it.y, alpha, count, x, sq_norms);
        }
    }
    check_optimal(it, status, x, sq_norms);
    return status;
}

/* `p` problems, whose matrices lie side by side unless they share one. */
static int batch(ilsq_context *ctx, unsigned choice) {
    const int is_shared = next_byte() % 2 || p == 0;
    const size_t most = SIZE_MAX / 64, columns = is_shared ? n : n < most && p < 64 ? n * p : most;
    const size_t stride = is_shared ? 0 : (m + extra) * n, len = n < most && count < 64 ? n * count : most;
    /* The buffers of larger sizes are empty, which is right only for sizes that are refused. */
    if ((columns > 40 && columns < most) || (len > 40 && len < most) || p > 64 || count > 64) return ILSQ_OK;
    if (choice == 0)
        return ilsq_solve_quadratic_batch(ctx, n, p, IN(COVARIANCE, n, n), IN(REALS, n, p), count,
                                          list_output(len, p), list_output(count, p), LIST(p));
    if (choice == 1)
        return ilsq_solve_box_batch(ctx, m, n, p, IN(REALS, m, columns), stride, IN(REALS, m, p),
                                    BOX, list_output(n, p), LIST(p), LIST(p));
    return ilsq_box_costs_batch(ctx, m, n, p, IN(REALS, m, columns), stride, IN(REALS, m, p), BOX,
                                count, (const void *)vector(REALS, count), parameter(),
                                list_output(len, p), LIST(p));
}

static int quadratic_step(ilsq_context *ctx, unsigned choice) {
    switch (choice % 21) {
    case 0: return ilsq_ltdl(ctx, W, OUT(n, n), LIST(n));
    case 1: return ilsq_ltdl_pivoted(ctx, W, OUT(n, n), LIST(n), LIST(n));
    case 2:
        return ilsq_gauss_transform(ctx, n, INDEX, INDEX, Z_L_EDITED, in_place(vector(REALS, n)));
    case 3:
        return ilsq_swap(ctx, n, INDEX, Z_L_EDITED, in_place(vector(POSITIVE, n)),
                         in_place(vector(REALS, n)));
    case 4: return ilsq_reduce_none(ctx, W_X, Z_L_D);
    case 5: return ilsq_reduce_lambda(ctx, W_X, Z_L_D);
    case 6: return ilsq_reduce_mreduction(ctx, W_X, Z_L_D);
    case 7: return ilsq_reduce_minreduction(ctx, W_X, Z_L_D);
    case 8: return ilsq_reduce_preduction(ctx, W_X, Z_L_D);
    case 9: return ilsq_search_quadratic(ctx, L_D_Z, POINTS);
    case 10: return ilsq_bootstrap(ctx, L_D_Z, POINT);
    case 11: return ilsq_transform(ctx, n, IN(INTEGERS, n, n), vector(REALS, n), LIST(n));
    case 12: return ilsq_to_standard(ctx, W_X, OUT(n, n), LIST(n));
    case 13:
        return ilsq_backward_error(ctx, W, IN(INTEGERS, n, n), IN(REALS, n, n), vector(POSITIVE, n),
                                   LIST(1));
    case 14: return ilsq_correlation_sum(ctx, W, LIST(1));
    case 15: return ilsq_condition_number(ctx, W, LIST(1));
    case 19: return ilsq_ltdl_product(ctx, n, IN(REALS, n, n), vector(POSITIVE, n), OUT(n, n));
    case 20: return ilsq_initial_radius(ctx, L_D_Z, count, parameter(), LIST(1));
    default: extra = 0;
    }
    if (choice % 21 == 16)
        return ilsq_lambda_reduction(as_int(n), matrix(COVARIANCE, n, n), output(n, n));
    return (choice % 21 == 17 ? ilsq_map_back_quadratic : ilsq_map_back_standard)(
        ctx, n, IN(INTEGERS, n, n), count, matrix(INTEGERS, n, count), output(n, count));
}

static int standard_step(ilsq_context *ctx, unsigned choice) {
    switch (choice % 21) {
    case 0: return ilsq_reduce_qr(ctx, A_Y, Q_R_Z);
    case 1: return ilsq_reduce_sorted_qr(ctx, A_Y, Q_R_Z);
    case 2: return ilsq_reduce_lll(ctx, A_Y, Q_R_Z);
    case 3: return ilsq_reduce_plll(ctx, A_Y, Q_R_Z);
    case 4: return ilsq_reduce_effective_lll(ctx, A_Y, Q_R_Z);
    case 5: return ilsq_reduce_korkine_zolotareff(ctx, A_Y, Q_R_Z);
    case 6: return ilsq_reduce_vblast(ctx, A_Y, Q_R_Z);
    case 7: return ilsq_reduce_chang_han(ctx, A_Y, BOX, Q_R_Z, LIST(n), LIST(n));
    case 8: return ilsq_reduce_clll(ctx, A_Y, parameter(), Q_R_Z);
    case 9: return ilsq_search_schnorr_euchner(ctx, R_Y, POINTS);
    case 10: return ilsq_search_pohst(ctx, R_Y, POINTS);
    case 11: return ilsq_search_box(ctx, R_Y, BOX, POINTS);
    case 12: return ilsq_search_ellipsoid(ctx, R_Y, parameter(), POINTS);
    case 13: return ilsq_search_eils(ctx, R_Y, parameter(), POINTS);
    case 14: return ilsq_search_radius(ctx, R_Y, parameter(), POINTS, LIST(1));
    case 15: return ilsq_babai(ctx, R_Y, POINT);
    case 16: return ilsq_enclosing_box(ctx, n, IN(REALS, n, n), parameter(), LIST(n), LIST(n));
    case 17: return ilsq_project(ctx, A_Y, POINT);
    case 19: return ilsq_qr_pivoted(ctx, A_Y, OUT(m < n ? m : n, n), LIST(n), LIST(m));
    case 18: return ilsq_to_quadratic(ctx, A_Y, OUT(n, n), POINT);
    default:
        return ilsq_solve_mixed(ctx, m, p, n, IN(REALS, m, p), IN(REALS, m, n), vector(REALS, m),
                                count, list_output(p, count), list_output(n, count), LIST(count));
    }
}

static int gnss(ilsq_context *ctx, unsigned choice) {
    switch (choice % 22) {
    case 0: return ilsq_estimate_rounding(ctx, W_X, POINT);
    case 1: return ilsq_estimate_bootstrapping(ctx, W_X, POINT);
    case 2: return ilsq_estimate_vectorial(ctx, W_X, p, block_sizes(p), CHOICE, POINT, LIST(1));
    case 3: return ilsq_estimate_partial(ctx, W_X, parameter(), POINTS, LIST(1), LIST(1));
    case 4:
        return ilsq_estimate_partial_ratio(ctx, W_X, parameter(), INDEX, POINT, LIST(1), LIST(1),
                                           LIST(1));
    case 5: return ilsq_estimate_aperture(ctx, W_X, parameter(), POINT, LIST(1));
    case 6: return ilsq_estimate_equivariant(ctx, W_X, parameter(), POINT);
    case 7: return ilsq_adop(ctx, W, LIST(1));
    case 8: return ilsq_success_rate(ctx, W, CHOICE, LIST(1));
    case 9:
        return ilsq_simulate_rates(ctx, W, CHOICE, parameter(), next_byte() % 9, next_byte(),
                                   LIST(3), LIST(3));
    case 10:
        return ilsq_simulate_ratio_threshold(ctx, W, parameter(), next_byte() % 9, next_byte(),
                                             LIST(1));
    case 11: return ilsq_ratio_threshold(ctx, n, parameter(), parameter(), LIST(1));
    case 12: return ilsq_ratio_test(ctx, parameter(), parameter(), parameter(), LIST(1));
    case 13: return ilsq_difference_test(ctx, parameter(), parameter(), parameter(), LIST(1));
    case 14: return ilsq_fixed_solution(ctx, FLOAT, vector(INTEGERS, n), INDEX, LIST(p), OUT(p, p));
    case 15:
        return ilsq_resolve_ranked(ctx, FLOAT, RANKING, LIST(1), LIST(n), LIST(n), LIST(p),
                                   OUT(p, p), LIST(1), LIST(1), LIST(1));
    case 16: return ilsq_resolve_ambiguities(ctx, W_X, RANKING, LIST(1), LIST(n), LIST(n));
    case 17: return ilsq_level_success_rates(ctx, n, vector(POSITIVE, n), LIST(n), LIST(n));
    case 18: return ilsq_aperture_for_failure_rate(ctx, W, parameter(), LIST(1));
    case 19:
        return ilsq_estimate_equivariant_within(ctx, W_X, parameter(), next_byte(), POINT, LIST(1));
    case 20:
        extra = 0;
        return ilsq_lambda_decide(ctx, as_int(n), as_int(count), vector(REALS, n),
                                  matrix(COVARIANCE, n, n), list_output(n, count), LIST(count),
                                  LIST(1));
    default:
        return ilsq_resolve(ctx, FLOAT, LIST(1), LIST(n), LIST(p), OUT(p, p), LIST(1), LIST(1),
                            LIST(1));
    }
}

void fuzz_one(const uint8_t *data, size_t size) {
    ilsq_context *ctx = begin_call(data, size);
    const unsigned family = next_byte() % 6, choice = next_byte();
    require(*ilsq_version(), "a version");
    require(!ilsq_enumerator_name("search", (int32_t)choice) == (choice > ILSQ_SEARCH_POHST),
            "exactly the searches have names");
    end_call(family < 2    ? solve(ctx, choice % 6)
             : family == 2 ? quadratic_step(ctx, choice)
             : family == 3 ? standard_step(ctx, choice)
             : family == 4 ? batch(ctx, choice % 3)
                           : gnss(ctx, choice));
}
