/* Fixes the ambiguities and the position of one GNSS epoch: ten satellites on two frequencies. */
#include "float_solution.h"

#include <ilsq.h>
#include <stdio.h>

int main(void) {
    static FloatSolution epoch;
    Satellite sky[10];
    uint64_t seed = 1;
    spread_satellites(10, sky);
    float_solution(10, sky, &seed, &epoch);
    const size_t n = epoch.n;

    /* Make the context once. After that, resolving allocates nothing. */
    ilsq_context *ctx;
    size_t size = ilsq_context_size(ILSQ_WORKLOAD_RESOLVE, 3, MAX_AMBIGUITIES, 2);
    if (ilsq_context_create(size, &ctx) != ILSQ_OK) return 1;

    double x[MAX_AMBIGUITIES], b[3], q_b[3 * 3], ratio;
    ilsq_decision decision;
    const ilsq_status status =
        ilsq_resolve(ctx, n, epoch.w, n, epoch.x_hat, 3, epoch.b_hat, epoch.q_b, 3, epoch.q_bx, 3,
                     &decision, x, b, q_b, 3, NULL, &ratio, NULL);
    const double probability = ilsq_context_probability(ctx);
    ilsq_context_free(ctx);
    if (status < 0) {
        fprintf(stderr, "ilsq: %s\n", ilsq_status_text(status));
        return 1;
    }

    size_t right = 0;
    printf("     float   fixed    true\n");
    for (size_t i = 0; i < n; i++) {
        printf("%10.3f %7.0f %7.0f\n", epoch.x_hat[i], x[i], true_ambiguity(i));
        right += x[i] == true_ambiguity(i);
    }
    printf("%zu of %zu right, ratio %.1f, probability %.6f\n", right, n, ratio, probability);
    printf("height error %.3f m float, %.3f +- %.3f m fixed\n", epoch.b_hat[2], b[2], sqrt(q_b[8]));
    return decision != ILSQ_DECISION_FIXED || right != n;
}
