/* Maximum-likelihood detection of 16-QAM over a 4 by 4 MIMO channel, as box-constrained problems,
 * with hard and with soft output.
 *
 * A symbol's real and imaginary parts are 2x - 3 with x in 0..3, and a complex channel H acts on
 * them as the real matrix [Re H, -Im H; Im H, Re H].
 */
#include "noise.h"

#include <ilsq.h>
#include <stdio.h>

enum { ANTENNAS = 4, N = 2 * ANTENNAS, FRAMES = 2000, SETS = 4 };

/* The standard deviation of the noise in each real entry of y. */
static const double NOISE = 0.6;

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
        y[i] = NOISE * normal(seed);
        for (int j = 0; j < N; j++) y[i] += a[i + N * j] * sent[j];
    }
}

/* Counts the errors of rounding each real least-squares solution, for comparison. */
static int zero_forcing_errors(const double *a, const double *sent, const double *y) {
    int errors = 0;
    for (int frame = 0; frame < FRAMES; frame++, a += N * N, sent += N, y += N) {
        double x_hat[N];
        if (ilsq_to_quadratic(NULL, N, N, a, N, y, NULL, 0, x_hat, NULL) != ILSQ_OK) return -1;
        for (int j = 0; j < N; j++) errors += fmin(3, fmax(0, round(x_hat[j]))) != sent[j];
    }
    return errors;
}

int main(void) {
    static double a[FRAMES * N * N], sent[FRAMES * N], y[FRAMES * N], x[FRAMES * N];
    const double lower[N] = {0}, upper[N] = {3, 3, 3, 3, 3, 3, 3, 3};
    uint64_t seed = 1;
    for (int frame = 0; frame < FRAMES; frame++)
        transmit(&seed, a + frame * N * N, sent + frame * N, y + frame * N);

    /* Hard output: the best point of every frame, in one call. */
    ilsq_status status =
        ilsq_solve_box_batch(NULL, N, N, FRAMES, a, N, N * N, y, N, lower, upper, x, NULL, NULL);

    /* Soft output. 3GPP labels x = 0, 1, 2, 3 with the bits 11, 10, 00, 01. For each bit there is the
     * set of the x that have it clear, and that of those that have it set. */
    static double costs[FRAMES * N * SETS];
    const uint32_t sets[SETS] = {1 << 2 | 1 << 3, 1 << 0 | 1 << 1, 1 << 1 | 1 << 2, 1 << 0 | 1 << 3};
    const double variance = 2 * NOISE * NOISE, largest_ratio = 20;
    if (status == ILSQ_OK)
        status = ilsq_box_costs_batch(NULL, N, N, FRAMES, a, N, N * N, y, N, lower, upper, SETS, sets,
                                      largest_ratio * variance, costs, NULL);
    printf("%s\n", ilsq_status_text(status));
    if (status != ILSQ_OK) return 1;

    int errors = 0;
    for (int k = 0; k < FRAMES * N; k++) errors += x[k] != sent[k];
    const int rival_errors = zero_forcing_errors(a, sent, y);
    printf("%d errors in %d; zero forcing makes %d\n", errors, FRAMES * N, rival_errors);
    printf("log P(0) / P(1) for the bits of the first frame:");
    for (int k = 0; k < N * SETS; k += 2) printf(" %.1f", (costs[k + 1] - costs[k]) / variance);
    printf("\n");
    return errors > rival_errors;
}
