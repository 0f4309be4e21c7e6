/* A satellite rises, and multipath puts half a cycle on its phase. The whole set of ambiguities
 * then cannot be fixed, but ranked by elevation the other satellites hold the position. */
#include "float_solution.h"

#include <ilsq.h>
#include <stdio.h>

enum { TRACKED = 9 };

static const char *describe(ilsq_decision decision) {
    switch (decision) {
    case ILSQ_DECISION_FIXED: return "full fix";
    case ILSQ_DECISION_PARTIAL: return "partial fix";
    case ILSQ_DECISION_WEAK_MODEL: return "float: weak model";
    case ILSQ_DECISION_RATIO_TOO_LOW: return "float: low ratio";
    default: return "float: unproven";
    }
}

static double length(const double *b) { return sqrt(b[0] * b[0] + b[1] * b[1] + b[2] * b[2]); }

int main(void) {
    /* Zero stands for below the horizon. */
    const double elevations[] = {0, 0, 6, 7, 8, 15};
    static FloatSolution epoch;
    Satellite sky[TRACKED + 1];
    uint64_t seed = 4;
    spread_satellites(TRACKED, sky);

    ilsq_context *ctx;
    size_t size = ilsq_context_size(ILSQ_WORKLOAD_RESOLVE, 3, MAX_AMBIGUITIES, 2);
    if (ilsq_context_create(size, &ctx) != ILSQ_OK) return 1;
    /* So near the horizon, half a cycle is within three deviations. A ratio is a further guard. */
    ilsq_context_set_min_ratio(ctx, 2);

    int failures = 0;
    printf("elevation  full ratio  decision     fixed  ratio  float error  error\n");
    for (size_t t = 0; t < sizeof elevations / sizeof *elevations; t++) {
        sky[TRACKED] = (Satellite){200, elevations[t]};
        float_solution(TRACKED + (elevations[t] > 0), sky, &seed, &epoch);
        const size_t n = epoch.n;
        const int multipath = elevations[t] > 0 && elevations[t] < 10;
        if (multipath) epoch.x_hat[n - 2] += 0.5;

        double quality[MAX_AMBIGUITIES];
        int32_t satellites[MAX_AMBIGUITIES];
        for (size_t i = 0; i < n; i++) {
            satellites[i] = (int32_t)(1 + i / 2);
            quality[i] = sky[satellites[i]].elevation;
        }

        ilsq_decision decision;
        size_t fixed;
        double b[3], ratio, x[2 * MAX_AMBIGUITIES], sq_norms[2];
        ilsq_status status = ilsq_resolve_ranked(ctx, n, epoch.w, n, epoch.x_hat, 3, epoch.b_hat,
                                                 epoch.q_b, 3, epoch.q_bx, 3, quality, satellites,
                                                 &decision, NULL, NULL, b, NULL, 0, &fixed, &ratio,
                                                 NULL);

        /* For comparison: the ratio that an all-or-nothing solver sees. */
        if (status >= 0)
            status = ilsq_solve_quadratic(ctx, n, epoch.w, n, epoch.x_hat, 2, x, sq_norms);
        if (status != ILSQ_OK) {
            fprintf(stderr, "ilsq: %s\n", ilsq_status_text(status));
            failures++;
            continue;
        }
        printf("%9.0f  %10.1f  %-11s  %2zu/%2zu  %5.1f  %9.3f m  %.3f m\n", elevations[t],
               sq_norms[1] / sq_norms[0], describe(decision), fixed, n, ratio, length(epoch.b_hat),
               length(b));
        failures += decision != (multipath ? ILSQ_DECISION_PARTIAL : ILSQ_DECISION_FIXED);
        failures += length(b) > 0.03;
    }
    ilsq_context_free(ctx);
    return failures;
}
