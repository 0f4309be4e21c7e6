/* The batch calls: strides, statuses, overlaps, and contexts of the advertised sizes. */
#include "check.h"

enum { PROBLEMS = 11, LDA = 3, STRIDE = 7, LDY = 4 };

static const double LOWER[] = {0, 0}, UPPER[] = {3, 3};

static void strides_and_statuses(void) {
    double a[STRIDE * PROBLEMS], y[LDY * PROBLEMS], x[2 * PROBLEMS], sq_norms[PROBLEMS];
    int32_t statuses[PROBLEMS];
    for (size_t i = 0; i < STRIDE * PROBLEMS; i++) a[i] = y[i % (LDY * PROBLEMS)] = NAN;
    for (size_t p = 0; p < PROBLEMS; p++) {
        double *own = a + p * STRIDE;
        own[0] = own[LDA + 1] = 1.0 + p;
        own[1] = own[LDA] = 0;
        y[p * LDY] = own[0] * (p % 4) + 0.25;
        y[p * LDY + 1] = -0.5;
    }
    OK(ilsq_solve_box_batch(NULL, 2, 2, PROBLEMS, a, LDA, STRIDE, y, LDY, LOWER, UPPER, x, NULL,
                            NULL));
    y[5 * LDY + 1] = NAN;
    x[10] = sq_norms[5] = -7;
    CHECK(ilsq_solve_box_batch(NULL, 2, 2, PROBLEMS, a, LDA, STRIDE, y, LDY, LOWER, UPPER, x,
                               sq_norms, statuses) == ILSQ_NOT_ALL_OK);
    CHECK(statuses[5] == ILSQ_ERROR_NOT_FINITE && x[10] == -7 && sq_norms[5] == -7);
    for (size_t p = 0; p < PROBLEMS; p++)
        CHECK(p == 5 || (statuses[p] == ILSQ_OK && x[2 * p] == p % 4 && sq_norms[p] == 0.3125));

    /* What all problems share is refused for all, and then nothing is written. */
    statuses[0] = 99;
    CHECK(ilsq_solve_box_batch(NULL, 2, 2, PROBLEMS, a + 1, LDA, 0, y, LDY, LOWER, UPPER, x, NULL,
                               statuses) == ILSQ_ERROR_NOT_FINITE);
    CHECK(ilsq_solve_box_batch(NULL, 2, 2, PROBLEMS, a, LDA, STRIDE, y, LDY, LOWER, UPPER, y + 2,
                               NULL, statuses) == ILSQ_ERROR_BAD_PARAMETER);
    CHECK(ilsq_solve_box_batch(NULL, 2, 2, PROBLEMS, a, LDA, SIZE_MAX / 4, y, LDY, LOWER, UPPER, x,
                               NULL, statuses) == ILSQ_ERROR_SIZE_OVERFLOW);
    OK(ilsq_solve_box_batch(NULL, 2, 2, 0, a, LDA, STRIDE, y, LDY, LOWER, UPPER, x, NULL, statuses));
    CHECK(statuses[0] == 99);
}

static void contexts_in_caller_memory(void) {
    enum { LARGEST = 40, ESTIMATES = 30 };
    static double a[LARGEST * LARGEST], y[LARGEST * ESTIMATES], out[2 * LARGEST * ESTIMATES];
    static double lower[LARGEST], upper[LARGEST];
    const int32_t workloads[] = {ILSQ_WORKLOAD_BATCH, ILSQ_WORKLOAD_ALL, ILSQ_WORKLOAD_STANDARD,
                                 ILSQ_WORKLOAD_SOLVE_QUADRATIC};
    const uint32_t sets[] = {1, 2};
    for (size_t i = 0; i < LARGEST * ESTIMATES; i++) y[i] = 0.01 + sin(i) / 20;
    for (size_t i = 0; i < LARGEST; i++) a[i * (LARGEST + 1)] = upper[i] = 1;
    for (size_t n = 1; n <= LARGEST; n += 1 + n / 8)
        for (size_t k = 0; k < 4; k++) {
            const size_t size = ilsq_context_size(workloads[k], n, n, 1);
            void *memory = malloc(size);
            ilsq_context *ctx;
            OK(ilsq_context_init(memory, size, &ctx));
            ilsq_context_set_portable(ctx, n % 2);
            if (workloads[k] != ILSQ_WORKLOAD_SOLVE_QUADRATIC) {
                OK(ilsq_solve_box_batch(ctx, n, n, 2, a, LARGEST, 0, y, n, lower, upper, out, NULL,
                                        NULL));
                OK(ilsq_box_costs_batch(ctx, n, n, 1, a, LARGEST, 0, y, n, lower, upper, 2, sets,
                                        INFINITY, out, NULL));
                CHECK(near(out[1] - out[0], 1 - 2 * y[0], 1e-9));
            }
            if (workloads[k] != ILSQ_WORKLOAD_STANDARD)
                OK(ilsq_solve_quadratic_batch(ctx, n, ESTIMATES, a, LARGEST, y, n, 1, out, NULL,
                                              NULL));
            free(memory);
        }
}

int main(void) {
    strides_and_statuses();
    contexts_in_caller_memory();
    return 0;
}
