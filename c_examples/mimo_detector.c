/* Maximum-likelihood detection of 16-QAM over a 4 by 4 MIMO channel, as a box-constrained problem.
 *
 * A symbol's real and imaginary parts are 2x - 3 with x in 0..3, and a complex channel H acts on
 * them as the real matrix [Re H, -Im H; Im H, Re H].
 */
#include "noise.h"

#include <ilsq.h>
#include <stdio.h>

enum { ANTENNAS = 4, N = 2 * ANTENNAS, FRAMES = 2000 };

/* Draws a channel and a frame, as y = A sent + noise. */
static void transmit(uint64_t *seed, double *a, double *sent, double *y) {
    for (int j = 0; j < ANTENNAS; j++)
        for (int i = 0; i < ANTENNAS; i++) {
            double re = 2 * normal(seed), im = 2 * normal(seed);
            a[i + N * j] = a[ANTENNAS + i + N * (ANTENNAS + j)] = re;
            a[ANTENNAS + i + N * j] = im;
            a[i + N * (ANTENNAS + j)] = -im;
        }
    for (int j = 0; j < N; j++) sent[j] = floor(4 * uniform(seed));
    for (int i = 0; i < N; i++) {
        y[i] = 0.6 * normal(seed);
        for (int j = 0; j < N; j++) y[i] += a[i + N * j] * sent[j];
    }
}

int main(void) {
    const double lower[N] = {0}, upper[N] = {3, 3, 3, 3, 3, 3, 3, 3};
    uint64_t seed = 1;
    int errors = 0, zero_forcing_errors = 0;
    ilsq_context *ctx;
    if (ilsq_context_create(ilsq_context_size(ILSQ_WORKLOAD_STANDARD, N, N, 1), &ctx)) return 1;

    ilsq_status status = ILSQ_OK;
    for (int frame = 0; frame < FRAMES && status == ILSQ_OK; frame++) {
        double a[N * N], sent[N], y[N], x[N], x_hat[N];
        transmit(&seed, a, sent, y);
        status = ilsq_solve_box(ctx, N, N, a, N, y, lower, upper, 1, x, NULL);

        /* For comparison: round the real least-squares solution. */
        if (status == ILSQ_OK) status = ilsq_to_quadratic(ctx, N, N, a, N, y, NULL, 0, x_hat, NULL);
        for (int j = 0; j < N && status == ILSQ_OK; j++) {
            errors += x[j] != sent[j];
            zero_forcing_errors += fmin(3, fmax(0, round(x_hat[j]))) != sent[j];
        }
    }
    ilsq_context_free(ctx);
    printf("%s: %d errors in %d; zero forcing makes %d\n", ilsq_status_text(status), errors,
           N * FRAMES, zero_forcing_errors);
    return status != ILSQ_OK || errors > zero_forcing_errors;
}
