/* Every estimator, rate and test, each workload in a context of exactly its advertised size. */
#include "../../c_examples/float_solution.h"
#include "check.h"

static FloatSolution epoch;
static ilsq_context *ctx;

static void *use_context(ilsq_workload workload) {
    size_t size = ilsq_context_size(workload, 3, epoch.n, 2);
    void *memory = malloc(size);
    OK(ilsq_context_init(memory, size, &ctx));
    return memory;
}

static void check_true(const double *x) {
    for (size_t i = 0; i < epoch.n; i++) CHECK(near(x[i], true_ambiguity(i), 1e-6));
}

static void estimators(size_t n, const double *w, const double *x_hat) {
    const size_t blocks[] = {n - 5, 5};
    double x[2 * MAX_AMBIGUITIES], sq_norms[2], rate, ratio;
    size_t fixed;
    OK(ilsq_estimate_rounding(ctx, n, w, n, x_hat, x, NULL));
    check_true(x);
    OK(ilsq_estimate_bootstrapping(ctx, n, w, n, x_hat, x, sq_norms));
    check_true(x);
    OK(ilsq_estimate_vectorial(ctx, n, w, n, x_hat, 2, blocks, 0, x, NULL, &fixed));
    check_true(x);
    OK(ilsq_estimate_equivariant(ctx, n, w, n, x_hat, 1e-6, x, NULL));
    check_true(x);
    OK(ilsq_estimate_aperture(ctx, n, w, n, x_hat, 0.01, x, NULL, &fixed));
    CHECK(fixed == 0 && same(x, x_hat, n));
    OK(ilsq_estimate_partial(ctx, n, w, n, x_hat, 0.9, 2, x, sq_norms, &fixed, &rate));
    CHECK(fixed == n && rate > 0.9 && ilsq_context_found(ctx) == 2);
    OK(ilsq_estimate_partial_ratio(ctx, n, w, n, x_hat, 3, 4, x, NULL, &fixed, &rate, &ratio));
    CHECK(fixed == n && ratio == sq_norms[1] / sq_norms[0]);

    double b[3], q_b[9];
    OK(ilsq_fixed_solution(ctx, n, w, n, x_hat, 3, epoch.b_hat, epoch.q_b, 3, epoch.q_bx, 3, x, n,
                           b, q_b, 3));
    CHECK(fabs(b[2]) < 0.03 && q_b[8] < 1e-3 * epoch.q_b[8]);
}

static void rates_and_tests(size_t n, const double *w) {
    double value, success[3], failure[3];
    int32_t accepted;
    OK(ilsq_adop(ctx, n, w, n, &value));
    CHECK(value > 0.01 && value < 0.12);
    for (int formula = 0; formula <= ILSQ_FORMULA_PULL_IN_UPPER_BOUND; formula++) {
        OK(ilsq_success_rate(ctx, n, w, n, formula, &value));
        CHECK(value > 0 && value <= 1);
    }
    for (int rule = 0; rule <= ILSQ_RULE_APERTURE; rule++) {
        OK(ilsq_simulate_rates(ctx, n, w, n, rule, 1, 50, 1, success, failure));
        CHECK(success[0] + failure[0] > 0.9 && success[1] < success[0] && failure[2] > failure[0]);
    }
    OK(ilsq_simulate_ratio_threshold(ctx, n, w, n, 0.1, 50, 1, &value));
    CHECK(value == 1);
    OK(ilsq_ratio_threshold(ctx, n, 0.5, 0.001, &value));
    OK(ilsq_ratio_test(NULL, 1, 1.01, value, &accepted));
    CHECK(!accepted);
    OK(ilsq_difference_test(ctx, 1, 20, 15, &accepted));
    CHECK(accepted);
    CHECK(ilsq_success_rate(ctx, n, w, n, 99, &value) == ILSQ_ERROR_BAD_PARAMETER);
}

static void resolve_in_place(size_t n) {
    ilsq_decision decision;
    OK(ilsq_context_set_failure_rate(ctx, 0.01));
    OK(ilsq_context_set_min_ratio(ctx, 3));
    OK(ilsq_context_set_min_fixed(ctx, 5));
    OK(ilsq_resolve(ctx, n, epoch.w, n, epoch.x_hat, 0, NULL, NULL, 0, NULL, 0, &decision, NULL,
                    NULL, NULL, 0, NULL, NULL, NULL));
    CHECK(decision == ILSQ_DECISION_FIXED);
    CHECK(ilsq_context_probability(ctx) > 0.999 && ilsq_context_variance_factor(ctx) < 3);

    /* Half a cycle on the last satellite, which is also the lowest. */
    double x[MAX_AMBIGUITIES], quality[MAX_AMBIGUITIES], b[3];
    int32_t groups[MAX_AMBIGUITIES], is_fixed[MAX_AMBIGUITIES];
    size_t fixed;
    for (size_t i = 0; i < n; i++) quality[i] = -(groups[i] = (int32_t)i / 2);
    memcpy(x, epoch.x_hat, sizeof x);
    x[n - 1] += 0.5;
    OK(ilsq_resolve_ranked(ctx, n, epoch.w, n, x, 3, epoch.b_hat, epoch.q_b, 3, epoch.q_bx, 3,
                           quality, groups, &decision, NULL, NULL, b, NULL, 0, &fixed, NULL, NULL));
    CHECK(decision == ILSQ_DECISION_PARTIAL && fixed == n - 2 && fabs(b[2]) < 0.03);
    OK(ilsq_resolve_ambiguities(ctx, n, epoch.w, n, x, quality, groups, &decision, x, is_fixed));
    for (size_t i = 0; i < n; i++)
        CHECK(is_fixed[i] == (i < n - 2) && is_fixed[i] == (x[i] == true_ambiguity(i)));
    OK(ilsq_resolve_ambiguities(ctx, n, epoch.w, n, epoch.x_hat, NULL, groups, &decision, NULL,
                                NULL));
    CHECK(decision == ILSQ_DECISION_FIXED);
    CHECK(ilsq_resolve_ambiguities(ctx, n, epoch.w, n, x, NULL, groups, NULL, NULL, NULL) ==
          ILSQ_ERROR_NULL_POINTER);
    CHECK(isnan(ilsq_context_probability(ctx)));

    OK(ilsq_resolve(ctx, n, epoch.w, n, epoch.x_hat, 3, epoch.b_hat, epoch.q_b, 3, epoch.q_bx, 3,
                    &decision, epoch.x_hat, epoch.b_hat, epoch.q_b, 3, NULL, NULL, NULL));
    check_true(epoch.x_hat);
    CHECK(fabs(epoch.b_hat[2]) < 0.03 && epoch.q_b[8] < 1e-3);
}

int main(void) {
    Satellite sky[12];
    uint64_t seed = 1;
    spread_satellites(12, sky);
    float_solution(12, sky, &seed, &epoch);

    void *memory = use_context(ILSQ_WORKLOAD_COVARIANCE);
    estimators(epoch.n, epoch.w, epoch.x_hat);
    rates_and_tests(epoch.n, epoch.w);
    free(memory);

    memory = use_context(ILSQ_WORKLOAD_RESOLVE);
    resolve_in_place(epoch.n);
    free(memory);
    return 0;
}
