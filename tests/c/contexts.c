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
        OK(ilsq_context_init(memory + offset, size / 2, &ctx));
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

    /* The standard form and its steps, each writing over the vector that it reads. */
    const double r[] = {2, 0, 1, 1}, shear[] = {1, 0, 2, 1}, best[] = {2, 1}, mapped[] = {4, 1};
    double y[] = {5.2, 1.1}, y_bar[] = {5.2, 1.1}, lower[] = {0, 0}, upper[] = {9, 9};
    OK(ilsq_solve_box(NULL, 2, 2, r, 2, y, lower, upper, 1, lower, NULL));
    OK(ilsq_search_box(NULL, 2, r, 2, y, lower, upper, 1, upper, NULL));
    OK(ilsq_solve_standard(NULL, 2, 2, r, 2, y, 1, y, NULL));
    OK(ilsq_babai(NULL, 2, r, 2, y_bar, y_bar, NULL));
    CHECK(same(lower, best, 2) && same(upper, best, 2) && same(y, best, 2) && same(y_bar, best, 2));
    OK(ilsq_map_back_standard(NULL, 2, shear, 2, 1, y, y));
    CHECK(same(y, mapped, 2));
}

static void settings_and_version(void) {
    ilsq_context *ctx;
    char version[32];
    OK(ilsq_context_create(0, &ctx));
    OK(ilsq_context_set_reduction(ctx, ILSQ_REDUCTION_PLLL));
    OK(ilsq_context_set_search(ctx, ILSQ_SEARCH_POHST));
    OK(ilsq_context_set_node_limit(ctx, 77));
    OK(ilsq_context_set_delta(ctx, 1.25));
    OK(ilsq_context_set_portable(ctx, 5));
    OK(ilsq_context_set_failure_rate(ctx, 1e-6));
    OK(ilsq_context_set_min_ratio(ctx, 3));
    OK(ilsq_context_set_min_fixed(ctx, 9));
    OK(ilsq_context_set_combination_fallback(ctx, 5));
    CHECK(ilsq_context_combination_fallback(ctx) == 1 && !ilsq_context_combination_fallback(NULL));
    CHECK(ilsq_context_reduction(ctx) == ILSQ_REDUCTION_PLLL && ilsq_context_node_limit(ctx) == 77);
    CHECK(ilsq_context_search(ctx) == ILSQ_SEARCH_POHST && ilsq_context_delta(ctx) == 0.64);
    CHECK(ilsq_context_portable(ctx) == 1 && ilsq_context_failure_rate(ctx) == 1e-6);
    CHECK(ilsq_context_min_ratio(ctx) == 3 && ilsq_context_min_fixed(ctx) == 9);
    CHECK(ilsq_context_node_limit(NULL) == ILSQ_DEFAULT_NODE_LIMIT);
    ilsq_context_free(ctx);
    sprintf(version, "%d.%d.%d", ILSQ_VERSION_MAJOR, ILSQ_VERSION_MINOR, ILSQ_VERSION_PATCH);
    CHECK(strcmp(version, ilsq_version()) == 0);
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
    settings_and_version();

    pthread_t threads[16];
    for (int t = 0; t < 16; t++) CHECK(pthread_create(&threads[t], NULL, worker, NULL) == 0);
    for (int t = 0; t < 16; t++) CHECK(pthread_join(threads[t], NULL) == 0);
    return 0;
}
