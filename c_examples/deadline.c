/* Gives a search that would run for years a deadline, and takes the best point found by then. */
#include "noise.h"

#include <ilsq.h>
#include <stdio.h>
#include <time.h>

enum { N = 100 };

/* clock() is the one fine clock in C99. On most systems it counts processor time, so for a deadline
 * in real time read the platform's monotonic clock instead. */
static int32_t is_past(void *deadline, uint64_t nodes, double best_sq_norm) {
    (void)nodes;
    (void)best_sq_norm;
    return clock() >= *(const clock_t *)deadline;
}

int main(void) {
    static double a[N * N];
    double y[N], x[N], sq_norm;
    uint64_t seed = 3;
    for (int k = 0; k < N * N; k++) a[k] = normal(&seed);
    for (int i = 0; i < N; i++) y[i] = 30 * normal(&seed);

    ilsq_context *ctx;
    if (ilsq_context_create(0, &ctx) != ILSQ_OK) return 1;
    clock_t deadline = clock() + CLOCKS_PER_SEC / 10;
    ilsq_context_set_progress(ctx, is_past, &deadline);
    ilsq_context_set_node_limit(ctx, UINT64_MAX);

    const ilsq_status status = ilsq_solve_standard(ctx, N, N, a, N, y, 1, x, &sq_norm);
    printf("%s\n", ilsq_status_text(status));
    /* A positive status comes with a point, which is not proved to be the best. */
    if (status >= 0)
        printf("squared norm %g after %.0f nodes\n", sq_norm, (double)ilsq_context_nodes(ctx));
    ilsq_context_free(ctx);
    return status != ILSQ_STOPPED;
}
