/* Decodes a lattice code whose words obey the power limit |A x| <= alpha, under heavy noise, and
 * compares the default search with the thesis's SEARCH-EILS. */
#include "noise.h"

#include <ilsq.h>
#include <stdio.h>

enum { N = 8 };

int main(void) {
    uint64_t seed = 2;
    double a[N * N], y[N] = {0}, power = 0;
    for (int j = 0; j < N; j++) {
        double sent = floor(11 * uniform(&seed)) - 5;
        for (int i = 0; i < N; i++) {
            a[i + N * j] = normal(&seed);
            y[i] += a[i + N * j] * sent;
        }
    }
    for (int i = 0; i < N; i++) {
        power += y[i] * y[i];
        y[i] += 10 * normal(&seed);
    }

    ilsq_context *ctx;
    if (ilsq_context_create(0, &ctx) != ILSQ_OK) return 1;
    const ilsq_search searches[2] = {ILSQ_SEARCH_DEFAULT, ILSQ_SEARCH_SCHNORR_EUCHNER};
    const char *names[2] = {"default", "SEARCH-EILS"};
    double x[N], sq_norms[2];
    ilsq_status status = ILSQ_OK;
    for (int k = 0; k < 2 && status == ILSQ_OK; k++) {
        ilsq_context_set_search(ctx, searches[k]);
        status = ilsq_solve_ellipsoid(ctx, N, N, a, N, y, sqrt(power), 1, x, &sq_norms[k]);
        printf("%-12s %s after %llu nodes:", names[k], ilsq_status_text(status),
               (unsigned long long)ilsq_context_nodes(ctx));
        for (int j = 0; j < N && status >= 0; j++) printf(" %g", x[j]);
        printf("\n");
    }
    ilsq_context_free(ctx);
    return status != ILSQ_OK || sq_norms[0] != sq_norms[1];
}
