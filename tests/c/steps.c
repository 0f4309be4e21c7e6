/* Every step, chained as a toolchain would, in a context of exactly the advertised size. Matrices
 * have a leading dimension of 4 and start uninitialized, so valgrind sees any stray read. */
#include "check.h"

static ilsq_context *ctx;

typedef ilsq_status QuadraticReduction(ilsq_context *, size_t, const double *, size_t,
                                       const double *, double *, size_t, double *, size_t, double *,
                                       size_t, double *, double *);
typedef ilsq_status StandardReduction(ilsq_context *, size_t, size_t, const double *, size_t,
                                      const double *, double *, size_t, double *, size_t, double *,
                                      size_t, double *, size_t, double *);

static void quadratic_chain(QuadraticReduction *reduce) {
    double z[12], z_inverse[12], l[12], d[3], z_hat[3], again[3], points[6], sq_norms[2], value;
    OK(reduce(ctx, 3, W, 4, NULL, NULL, 0, NULL, 0, NULL, 0, NULL, NULL));
    OK(reduce(ctx, 3, W, 4, X_HAT, z, 4, z_inverse, 4, l, 4, d, z_hat));
    OK(ilsq_transform(ctx, 3, z, 4, X_HAT, again));
    CHECK(same(z_hat, again, 3));
    OK(ilsq_swap(ctx, 3, 1, z, 4, z_inverse, 4, l, 4, d, z_hat));
    OK(ilsq_gauss_transform(ctx, 3, 2, 0, z, 4, z_inverse, 4, l, 4, z_hat));
    OK(ilsq_backward_error(ctx, 3, W, 4, z_inverse, 4, l, 4, d, &value));
    CHECK(fabs(l[2]) <= 0.5 && value < 1e-14);
    OK(ilsq_bootstrap(ctx, 3, l, 4, d, z_hat, points, &value));
    OK(ilsq_search_quadratic(ctx, 3, l, 4, d, z_hat, 2, points, sq_norms));
    OK(ilsq_map_back_quadratic(ctx, 3, z_inverse, 4, 2, points, points));
    CHECK(same(points, BEST, 3) && near(sq_norms[0], BEST_SQ_NORM, 1e-5) && value >= sq_norms[0]);
}

static void factorizations_and_measures(void) {
    double l[12], d[3], value;
    size_t pivots[3];
    OK(ilsq_ltdl(ctx, 3, W, 4, l, 4, d));
    CHECK(d[2] == W[10] && l[2] == W[2] / W[10] && l[0] == 1 && l[4] == 0);
    OK(ilsq_ltdl_pivoted(ctx, 3, W, 4, l, 4, d, pivots));
    CHECK(pivots[2] == 2 && pivots[1] == 1 && pivots[0] == 0);
    OK(ilsq_correlation_sum(ctx, 2, W, 4, &value));
    CHECK(near(value, W[1] / sqrt(W[0] * W[5]), 1e-15));
    OK(ilsq_condition_number(ctx, 1, W, 4, &value));
    CHECK(value == 1);
}

static void check_mapped(const double *z, double *points) {
    OK(ilsq_map_back_standard(ctx, 3, z, 4, 1, points, points));
    CHECK(same(points, BEST, 3));
}

static void standard_chain(StandardReduction *reduce, const double *a, const double *y) {
    double q[12], r[12], z[12], z_inverse[12], y_bar[3], again[3], points[6], sq_norms[2], value;
    size_t found;
    OK(reduce(ctx, 3, 3, a, 4, NULL, NULL, 0, NULL, 0, NULL, 0, NULL, 0, NULL));
    OK(reduce(ctx, 3, 3, a, 4, y, q, 4, r, 4, z, 4, z_inverse, 4, y_bar));
    OK(ilsq_project(ctx, 3, 3, q, 4, y, again, &value));
    CHECK(near(again[1], y_bar[1], 1e-12) && value < 1e-20);
    OK(ilsq_babai(ctx, 3, r, 4, y_bar, points, &value));
    OK(ilsq_search_schnorr_euchner(ctx, 3, r, 4, y_bar, 2, points, sq_norms));
    check_mapped(z, points);
    CHECK(value >= sq_norms[0]);
    OK(ilsq_search_pohst(ctx, 3, r, 4, y_bar, 2, points, NULL));
    check_mapped(z, points);
    OK(ilsq_search_radius(ctx, 3, r, 4, y_bar, sq_norms[0], 2, points, NULL, &found));
    check_mapped(z, points);
    CHECK(found == 1);
    CHECK(ilsq_search_radius(ctx, 3, r, 4, y_bar, 50, 2, points, NULL, &found) == ILSQ_MORE_POINTS);
}

static void constrained_chains(const double *a, const double *y) {
    const double lower[] = {27.5, -INFINITY, 5}, upper[] = {INFINITY, 20, 5};
    double r[12], z[12], y_bar[3], z_lower[3], z_upper[3], points[6];
    OK(ilsq_reduce_chang_han(ctx, 3, 3, a, 4, y, lower, upper, NULL, 0, r, 4, z, 4, NULL, 0, y_bar,
                             z_lower, z_upper));
    OK(ilsq_search_box(ctx, 3, r, 4, y_bar, z_lower, z_upper, 2, points, NULL));
    check_mapped(z, points);
    OK(ilsq_reduce_clll(ctx, 3, 3, a, 4, y, 100, NULL, 0, r, 4, z, 4, NULL, 0, y_bar));
    OK(ilsq_enclosing_box(ctx, 3, r, 4, 100, z_lower, z_upper));
    CHECK(z_upper[2] == floor(100 / r[10]) && z_lower[2] == -z_upper[2]);
    OK(ilsq_search_ellipsoid(ctx, 3, r, 4, y_bar, 100, 2, points, NULL));
    check_mapped(z, points);
    OK(ilsq_search_eils(ctx, 3, r, 4, y_bar, 100, 2, points, NULL));
    check_mapped(z, points);
}

int main(void) {
    size_t size = ilsq_context_size(ILSQ_WORKLOAD_ALL, 3, 3, 2);
    void *memory = malloc(size);
    OK(ilsq_context_init(memory, size, &ctx));

    QuadraticReduction *quadratic[] = {ilsq_reduce_none, ilsq_reduce_lambda, ilsq_reduce_mreduction,
                                       ilsq_reduce_minreduction, ilsq_reduce_preduction};
    for (int k = 0; k < 5; k++) quadratic_chain(quadratic[k]);
    factorizations_and_measures();

    double a[12], y[3], w[12], x_hat[3], real, integers[2];
    OK(ilsq_to_standard(ctx, 3, W, 4, X_HAT, a, 4, y));
    OK(ilsq_to_quadratic(ctx, 3, 3, a, 4, y, w, 4, x_hat, NULL));
    CHECK(near(w[4], W[1], 1e-12) && near(x_hat[0], X_HAT[0], 1e-12));
    StandardReduction *standard[] = {ilsq_reduce_qr,
                                     ilsq_reduce_sorted_qr,
                                     ilsq_reduce_lll,
                                     ilsq_reduce_plll,
                                     ilsq_reduce_effective_lll,
                                     ilsq_reduce_vblast,
                                     ilsq_reduce_korkine_zolotareff};
    for (int k = 0; k < 7; k++) standard_chain(standard[k], a, y);
    constrained_chains(a, y);

    /* With the first unknown real, the others are the solution of W's trailing block. */
    OK(ilsq_solve_mixed(ctx, 3, 1, 2, a, 4, a + 4, 4, y, 1, &real, integers, NULL));
    OK(ilsq_solve_quadratic(ctx, 2, W + 5, 4, X_HAT + 1, 1, x_hat, NULL));
    CHECK(same(integers, x_hat, 2) && near(real, X_HAT[0], 1));
    free(memory);
    return 0;
}
