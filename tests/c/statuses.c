/* Each cause of refusal has its status, text and index, and leaves outputs and context intact. */
#include "check.h"

static ilsq_context *ctx;
static double x[6] = {7, 7, 7, 7, 7, 7}, sq_norms[2] = {7, 7};

static void refused(ilsq_status actual, ilsq_status expected, const char *argument, int64_t index) {
    static const double untouched[6] = {7, 7, 7, 7, 7, 7};
    double best[3];
    if (actual != expected) fprintf(stderr, "got \"%s\"\n", ilsq_status_text(actual));
    CHECK(actual == expected);
    CHECK(strcmp(ilsq_context_error_argument(ctx), argument) == 0);
    CHECK(ilsq_context_error_index(ctx) == index);
    CHECK(same(x, untouched, 6) && same(sq_norms, untouched, 2));
    OK(ilsq_solve_quadratic(ctx, 3, W, 4, X_HAT, 1, best, NULL));
    CHECK(same(best, BEST, 3) && ilsq_context_error_index(ctx) == -1);
}

static ilsq_status solve(size_t n, const double *w, size_t ldw, const double *x_hat, size_t count) {
    return ilsq_solve_quadratic(ctx, n, w, ldw, x_hat, count, x, sq_norms);
}

static void quadratic_form(void) {
    const double indefinite[] = {1, 0, 0, -1}, huge[] = {1, 2, 1e17};
    const double *odd = (const double *)(const void *)((const char *)X_HAT + 1);
    refused(solve(3, NULL, 4, X_HAT, 2), ILSQ_ERROR_NULL_POINTER, "w", -1);
    refused(solve(3, W, 4, NULL, 2), ILSQ_ERROR_NULL_POINTER, "x_hat", -1);
    refused(ilsq_solve_quadratic(ctx, 3, W, 4, X_HAT, 2, NULL, sq_norms), ILSQ_ERROR_NULL_POINTER,
            "x", -1);
    refused(solve(2, W, 4, odd, 2), ILSQ_ERROR_MISALIGNED, "x_hat", -1);
    refused(solve(0, W, 4, X_HAT, 2), ILSQ_ERROR_BAD_DIMENSION, "n", -1);
    refused(solve(3, W, 4, X_HAT, 0), ILSQ_ERROR_BAD_DIMENSION, "count", -1);
    refused(solve(3, W, 2, X_HAT, 2), ILSQ_ERROR_BAD_LEADING_DIMENSION, "w", -1);
    refused(solve(3, W, SIZE_MAX / 2, X_HAT, 2), ILSQ_ERROR_SIZE_OVERFLOW, "", -1);
    refused(solve(3, W, 4, X_HAT, SIZE_MAX / 2), ILSQ_ERROR_SIZE_OVERFLOW, "", -1);
    refused(solve(ILSQ_MAX_DIMENSION + 1, W, 4, X_HAT, 2), ILSQ_ERROR_TOO_LARGE, "", -1);
    refused(solve(3, W, 3, X_HAT, 2), ILSQ_ERROR_NOT_FINITE, "w", 4);
    refused(solve(2, indefinite, 2, X_HAT, 2), ILSQ_ERROR_NOT_POSITIVE_DEFINITE, "", 1);
    refused(solve(3, W, 4, huge, 2), ILSQ_ERROR_NOT_REPRESENTABLE, "", -1);
    refused(ilsq_reduce_lambda(ctx, 3, W, 4, NULL, NULL, 0, NULL, 0, NULL, 0, NULL, x),
            ILSQ_ERROR_NULL_POINTER, "x_hat", -1);
    refused(ilsq_swap(ctx, 2, 1, NULL, 0, NULL, 0, x, 2, sq_norms, NULL), ILSQ_ERROR_BAD_DIMENSION,
            "k", -1);
    refused(ilsq_transform(ctx, 1, W, 1, X_HAT, x), ILSQ_ERROR_NOT_INTEGER, "z", 0);
}

static void standard_form(void) {
    const double a[] = {1, 0, 0, 1}, dependent[] = {1, 2, 2, 4}, lower[] = {0, 0.2},
                 upper[] = {0, 0.8};
    refused(ilsq_solve_standard(ctx, 1, 2, a, 2, X_HAT, 2, x, sq_norms), ILSQ_ERROR_UNDERDETERMINED,
            "", -1);
    refused(ilsq_solve_standard(ctx, 2, 2, dependent, 2, X_HAT, 2, x, sq_norms),
            ILSQ_ERROR_RANK_DEFICIENT, "", 1);
    refused(ilsq_solve_box(ctx, 2, 2, a, 2, X_HAT, lower, upper, 2, x, sq_norms),
            ILSQ_ERROR_EMPTY_BOX, "", 1);
    refused(ilsq_solve_ellipsoid(ctx, 2, 2, a, 2, X_HAT, NAN, 2, x, sq_norms),
            ILSQ_ERROR_BAD_RADIUS, "alpha", -1);

    double points[4], values[2];
    CHECK(ilsq_solve_ellipsoid(ctx, 2, 2, a, 2, X_HAT, 0, 2, points, values) == ILSQ_FEWER_POINTS);
    CHECK(ilsq_context_found(ctx) == 1 && points[0] == 0 && isnan(points[2]) && isinf(values[1]));
}

static void settings(void) {
    refused(ilsq_context_set_reduction(ctx, 99), ILSQ_ERROR_BAD_PARAMETER, "reduction", -1);
    refused(ilsq_context_set_search(ctx, -1), ILSQ_ERROR_BAD_PARAMETER, "search", -1);
    refused(ilsq_context_set_node_limit(ctx, 0), ILSQ_ERROR_BAD_PARAMETER, "node_limit", -1);
    refused(ilsq_context_set_delta(ctx, 0.1), ILSQ_ERROR_BAD_PARAMETER, "delta", -1);
    CHECK(ilsq_context_set_delta(NULL, 1) == ILSQ_ERROR_NULL_POINTER);
    OK(ilsq_context_set_reduction(ctx, ILSQ_REDUCTION_CLLL));
    CHECK(solve(3, W, 4, X_HAT, 2) == ILSQ_ERROR_UNSUPPORTED);
    CHECK(ilsq_context_nodes(NULL) == 0 && ilsq_context_error_index(NULL) == -1);
}

int main(void) {
    OK(ilsq_context_create(0, &ctx));
    quadratic_form();
    standard_form();
    settings();
    ilsq_context_free(ctx);

    CHECK(ilsq_lambda(-1, 2, X_HAT, W, x, sq_norms) == ILSQ_ERROR_BAD_DIMENSION);
    CHECK(ilsq_lambda_search(1, 0, X_HAT, W, x, sq_norms) == ILSQ_ERROR_BAD_DIMENSION);
    CHECK(ilsq_lambda_reduction(1, W, NULL) == ILSQ_ERROR_NULL_POINTER);
    /* The last value stands for all that are unknown. */
    for (int a = ILSQ_ERROR_INTERNAL; a <= ILSQ_PRECISION_LOST + 1; a++)
        for (int b = ILSQ_ERROR_INTERNAL; b < a; b++)
            CHECK(strcmp(ilsq_status_text(a), ilsq_status_text(b)) != 0);
    CHECK(strchr(ilsq_version(), '.') != NULL);
    return 0;
}
