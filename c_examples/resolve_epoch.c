/* Finds the integer ambiguities of one GNSS epoch: ten satellites on two frequencies. */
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

    /* Make the context once. After that, solving allocates nothing. */
    ilsq_context *ctx;
    size_t size = ilsq_context_size(ILSQ_WORKLOAD_SOLVE_QUADRATIC, 0, MAX_AMBIGUITIES, 2);
    if (ilsq_context_create(size, &ctx) != ILSQ_OK) return 1;

    double x[2 * MAX_AMBIGUITIES], sq_norms[2];
    ilsq_status status = ilsq_solve_quadratic(ctx, n, epoch.w, n, epoch.x_hat, 2, x, sq_norms);
    ilsq_context_free(ctx);
    if (status != ILSQ_OK) {
        fprintf(stderr, "ilsq: %s\n", ilsq_status_text(status));
        return 1;
    }

    size_t right = 0;
    printf("     float   fixed    true\n");
    for (size_t i = 0; i < n; i++) {
        printf("%10.3f %7.0f %7.0f\n", epoch.x_hat[i], x[i], true_ambiguity(i));
        right += x[i] == true_ambiguity(i);
    }
    printf("%zu of %zu right, ratio %.1f\n", right, n, sq_norms[1] / sq_norms[0]);
    return right != n;
}
