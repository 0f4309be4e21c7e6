/* Contexts in awkward caller memory, outputs over inputs, and a context for each of many threads.
 */
#include "../../c_examples/float_solution.h"
#include "check.h"

#include <pthread.h>

static FloatSolution epoch;

static ilsq_status solve(ilsq_context *ctx) {
    double x[2 * MAX_AMBIGUITIES];
    ilsq_status status =
        ilsq_solve_quadratic(ctx, epoch.n, epoch.w, epoch.n, epoch.x_hat, 2, x, NULL);
    for (size_t i = 0; i < epoch.n && status == ILSQ_OK; i++) CHECK(x[i] == true_ambiguity(i));
    return status;
}

static void caller_memory_at_every_alignment(void) {
    const size_t size = ilsq_context_size(ILSQ_WORKLOAD_SOLVE_QUADRATIC, 0, epoch.n, 2);
    ilsq_context *ctx = NULL;
    for (size_t offset = 0; offset < 64; offset++) {
        char *memory = malloc(offset + size);
        OK(ilsq_context_init(memory + offset, size, &ctx));
        OK(solve(ctx));
        ilsq_context_free(ctx);

        double best[3];
        OK(ilsq_context_init(memory + offset, size - 1, &ctx));
        CHECK(solve(ctx) == ILSQ_ERROR_SCRATCH_TOO_SMALL);
        OK(ilsq_solve_quadratic(ctx, 3, W, 4, X_HAT, 1, best, NULL));
        CHECK(ilsq_context_init(memory + offset, 16, &ctx) == ILSQ_ERROR_SCRATCH_TOO_SMALL);
        free(memory);
    }
    CHECK(ilsq_context_init(NULL, size, &ctx) == ILSQ_ERROR_NULL_POINTER);
    CHECK(ilsq_context_create(0, NULL) == ILSQ_ERROR_NULL_POINTER);
    CHECK(ilsq_context_size(ILSQ_WORKLOAD_ALL, 0, 0, 1) == 0 &&
          ilsq_context_size(99, 0, 1, 1) == 0);
    CHECK(ilsq_context_size(ILSQ_WORKLOAD_ALL, SIZE_MAX, 1, 1) == 0);
    ilsq_context_free(NULL);
}

static void outputs_over_inputs(void) {
    double x[3], w[11], l[11], sq_norm;
    memcpy(x, X_HAT, sizeof x);
    OK(ilsq_solve_quadratic(NULL, 3, W, 4, x, 1, x, &sq_norm));
    CHECK(same(x, BEST, 3) && near(sq_norm, BEST_SQ_NORM, 1e-5));

    memcpy(w, W, sizeof w);
    OK(ilsq_ltdl(NULL, 3, W, 4, l, 4, NULL));
    OK(ilsq_ltdl(NULL, 3, w, 4, w, 4, NULL));
    for (int j = 0; j < 3; j++) CHECK(same(w + 4 * j, l + 4 * j, 3));
}

static void *worker(void *unused) {
    ilsq_context *ctx;
    OK(ilsq_context_create(0, &ctx));
    for (int round = 0; round < 40; round++) {
        OK(ilsq_context_set_portable(ctx, round % 2));
        OK(solve(round % 3 ? ctx : NULL));
    }
    OK(solve(ctx));
    CHECK(ilsq_context_nodes(ctx) > epoch.n && ilsq_context_swaps(ctx) > 0);
    ilsq_context_free(ctx);
    return unused;
}

int main(void) {
    Satellite sky[12];
    uint64_t seed = 3;
    spread_satellites(12, sky);
    float_solution(12, sky, &seed, &epoch);
    caller_memory_at_every_alignment();
    outputs_over_inputs();

    pthread_t threads[16];
    for (int t = 0; t < 16; t++) CHECK(pthread_create(&threads[t], NULL, worker, NULL) == 0);
    for (int t = 0; t < 16; t++) CHECK(pthread_join(threads[t], NULL) == 0);
    return 0;
}
