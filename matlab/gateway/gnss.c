/* The commands of ambiguity resolution. */
#include "arrays.h"
#include "commands.h"
#include "errors.h"
#include "options.h"
#include "results.h"

#include <math.h>

/* The estimators, in the order in which estimate() lists their names. */
enum { ROUNDING, BOOTSTRAPPING, VECTORIAL, PARTIAL, PARTIAL_RATIO, APERTURE, EQUIVARIANT };

/* Allocates `sizes` from the option 'blocks', and returns their number. The default is two halves,
 * or one block if n is 1. */
static size_t block_sizes(Call *call, size_t n, size_t **sizes) {
    const mxArray *given = option(call, "blocks");
    const double halves[] = {(double)(n / 2), (double)(n - n / 2)};
    const double *values = given ? any_vector(given, "blocks", ANY_SIZE) : halves + (n == 1);
    const size_t count = given ? mxGetNumberOfElements(given) : n == 1 ? 1 : 2;
    *sizes = mxCalloc(count, sizeof **sizes);
    for (size_t k = 0; k < count; k++) (*sizes)[k] = (size_t)whole_number(values[k], "blocks", 1);
    return count;
}

static void estimate(Call *call) {
    const int estimator =
        choice(call->arguments[0], call->names[0],
               "rounding bootstrapping vectorial partial partial_ratio aperture equivariant");
    const Array covariances = covariance(call, 1, ANY_SIZE);
    const size_t n = covariances.rows;
    const double *w = covariances.data, *x_hat = vector(call, 2, n);
    Points out = new_points(call, n, estimator == PARTIAL ? count_option(call, "count", 1) : 1);
    ilsq_context *ctx = call->ctx;
    size_t fixed = n, *blocks;
    double rate = NAN, ratio = NAN, averaged = NAN;
    uint64_t count = 0;

    ilsq_status status;
    if (estimator == ROUNDING) {
        status = ilsq_estimate_rounding(ctx, n, w, n, x_hat, out.x, out.sq_norms);
    } else if (estimator == BOOTSTRAPPING) {
        status = ilsq_estimate_bootstrapping(ctx, n, w, n, x_hat, out.x, out.sq_norms);
    } else if (estimator == VECTORIAL) {
        const size_t block_count = block_sizes(call, n, &blocks);
        status = ilsq_estimate_vectorial(ctx, n, w, n, x_hat, block_count, blocks,
                                         number_option(call, "rounding", 0) != 0, out.x,
                                         out.sq_norms, &fixed);
        mxFree(blocks);
    } else if (estimator == PARTIAL) {
        status = ilsq_estimate_partial(ctx, n, w, n, x_hat,
                                       number_option(call, "min_success_rate", 0.99), out.count,
                                       out.x, out.sq_norms, &fixed, &rate);
    } else if (estimator == PARTIAL_RATIO) {
        status = ilsq_estimate_partial_ratio(
            ctx, n, w, n, x_hat, number_option(call, "threshold", 3),
            count_option(call, "min_fixed", 4), out.x, out.sq_norms, &fixed, &rate, &ratio);
    } else if (estimator == APERTURE) {
        status = ilsq_estimate_aperture(ctx, n, w, n, x_hat, number_option(call, "beta", 0.5),
                                        out.x, out.sq_norms, &fixed);
    } else if (option(call, "sq_radius")) {
        const uint64_t limit = whole_number(floor(rounded_option(call, "limit", INFINITY)), "limit", 0);
        status = ilsq_estimate_equivariant_within(ctx, n, w, n, x_hat,
                                                  number_option(call, "sq_radius", 0), limit, out.x,
                                                  out.sq_norms, &count);
        averaged = (double)count;
    } else {
        status = ilsq_estimate_equivariant(ctx, n, w, n, x_hat, number_option(call, "alpha", 1e-6),
                                           out.x, out.sq_norms);
    }
    mxArray *info = finish_points(call, out, status);
    *new_field(info, "fixed", 1, 1) = (double)fixed;
    *new_field(info, "success_rate", 1, 1) = rate;
    *new_field(info, "ratio", 1, 1) = ratio;
    *new_field(info, "averaged", 1, 1) = averaged;
}

static void success_rate(Call *call) {
    const Array w = covariance(call, 0, ANY_SIZE);
    const int formula = enumerator_option(call, "formula");
    check(call,
          ilsq_success_rate(call->ctx, w.rows, w.data, w.rows, formula, new_result(call, 1, 1)));
}

static void level_success_rates(Call *call) {
    const double *d = vector(call, 0, ANY_SIZE);
    const size_t n = mxGetNumberOfElements(call->arguments[0]);
    double *trailing = new_result(call, 1, n), *single = new_result(call, 1, n);
    call->matrix_name = call->names[0];
    check(call, ilsq_level_success_rates(call->ctx, n, d, trailing, single));
}

static void aperture_for_failure_rate(Call *call) {
    const Array w = covariance(call, 0, ANY_SIZE);
    check(call, ilsq_aperture_for_failure_rate(call->ctx, w.rows, w.data, w.rows, scalar(call, 1),
                                               new_result(call, 1, 1)));
}

static uint64_t seed_option(Call *call) {
    return whole_number(rounded_option(call, "seed", 0), "seed", 0);
}

static void simulate_rates(Call *call) {
    const int rule = enumerator(call->arguments[0], call->names[0], "rule");
    const Array w = covariance(call, 1, ANY_SIZE);
    const double parameter =
        rule == ILSQ_RULE_APERTURE
            ? number_option(call, "beta", 0.5)
            : number_option(call, "threshold", rule == ILSQ_RULE_RATIO_TEST ? 3 : 15);
    double *success = new_result(call, 1, 3), *failure = new_result(call, 1, 3);
    check(call, ilsq_simulate_rates(call->ctx, w.rows, w.data, w.rows, rule, parameter,
                                    count_option(call, "samples", 100000), seed_option(call),
                                    success, failure));
}

static void simulate_ratio_threshold(Call *call) {
    const Array w = covariance(call, 0, ANY_SIZE);
    check(call, ilsq_simulate_ratio_threshold(call->ctx, w.rows, w.data, w.rows, scalar(call, 1),
                                              count_option(call, "samples", 100000),
                                              seed_option(call), new_result(call, 1, 1)));
}

static void ratio_threshold(Call *call) {
    const size_t n = (size_t)whole_number(scalar(call, 0), call->names[0], 1);
    check(call, ilsq_ratio_threshold(call->ctx, n, scalar(call, 1), scalar(call, 2),
                                     new_result(call, 1, 1)));
}

static void validate(Call *call,
                     ilsq_status test(ilsq_context *, double, double, double, int32_t *)) {
    int32_t accepted;
    check(call, test(call->ctx, scalar(call, 0), scalar(call, 1), scalar(call, 2), &accepted));
    call->results[call->result_count++] = mxCreateLogicalScalar(accepted != 0);
}

static void ratio_test(Call *call) { validate(call, ilsq_ratio_test); }
static void difference_test(Call *call) { validate(call, ilsq_difference_test); }

/* The n float ambiguities and the p real parameters, of which there may be none. */
typedef struct {
    size_t n, p;
    const double *w, *x_hat, *b_hat, *q_b, *q_bx;
} FloatSolution;

static FloatSolution float_solution(Call *call) {
    const Array w = covariance(call, 0, ANY_SIZE);
    FloatSolution it = {w.rows, 0, w.data, vector(call, 1, w.rows), NULL, NULL, NULL};
    if (is_given(call->arguments[2]) || is_given(call->arguments[3]) ||
        is_given(call->arguments[4])) {
        it.b_hat = vector(call, 2, ANY_SIZE);
        it.p = mxGetNumberOfElements(call->arguments[2]);
        it.q_b = covariance(call, 3, it.p).data;
        it.q_bx = matrix(call, 4, it.p, it.n).data;
    }
    return it;
}

static void fixed_solution(Call *call) {
    const FloatSolution f = float_solution(call);
    const size_t fixed = is_given(call->arguments[6])
                             ? (size_t)whole_number(scalar(call, 6), call->names[6], 0)
                             : f.n;
    double *b = new_result(call, f.p, 1), *q_b = new_result(call, f.p, f.p);
    check(call, ilsq_fixed_solution(call->ctx, f.n, f.w, f.n, f.x_hat, f.p, f.b_hat, f.q_b, f.p,
                                    f.q_bx, f.p, vector(call, 5, f.n), fixed, b, q_b, f.p));
}

/* The option 'groups' as 32-bit integers, or NULL if it is not given. */
static const int32_t *group_labels(const Call *call, size_t n) {
    if (!option(call, "groups")) return NULL;
    const double *values = any_vector(option(call, "groups"), "groups", n);
    int32_t *labels = mxGetData(mxCreateNumericMatrix((mwSize)n, 1, mxINT32_CLASS, mxREAL));
    for (size_t i = 0; i < n; i++) {
        if (values[i] != floor(values[i]) || fabs(values[i]) > INT32_MAX)
            fail("notInteger", "groups(%.0f) is not a 32-bit integer.", (double)i + 1);
        labels[i] = (int32_t)values[i];
    }
    return labels;
}

static void resolve(Call *call) {
    const FloatSolution f = float_solution(call);
    ilsq_context *ctx = call->ctx;
    if (option(call, "failure_rate"))
        check(call, ilsq_context_set_failure_rate(ctx, number_option(call, "failure_rate", 0)));
    if (option(call, "min_ratio"))
        check(call, ilsq_context_set_min_ratio(ctx, number_option(call, "min_ratio", 0)));
    if (option(call, "min_fixed"))
        check(call, ilsq_context_set_min_fixed(ctx, count_option(call, "min_fixed", 0)));
    check(call, ilsq_context_set_combination_fallback(
                    ctx, number_option(call, "combination_fallback", 0) != 0));

    const int32_t *groups = group_labels(call, f.n);
    const double *quality = NULL;
    if (option(call, "quality")) quality = any_vector(option(call, "quality"), "quality", f.n);

    mxArray *record = new_record(call), *is_fixed = mxCreateLogicalMatrix((mwSize)f.n, 1);
    double *x = new_field(record, "x", f.n, 1), *b = new_field(record, "b", f.p, 1);
    double *q_b = new_field(record, "Q_b", f.p, f.p), *ratio = new_field(record, "ratio", 1, 1);
    double *rate = new_field(record, "success_rate", 1, 1);
    int32_t *flags = mxCalloc(f.n, sizeof *flags);
    ilsq_decision decision;
    size_t fixed;
    finish_record(call, record,
                  ilsq_resolve_ranked(ctx, f.n, f.w, f.n, f.x_hat, f.p, f.b_hat, f.q_b, f.p, f.q_bx,
                                      f.p, quality, groups, &decision, x, flags, b, q_b, f.p,
                                      &fixed, ratio, rate));
    for (size_t i = 0; i < f.n; i++) mxGetLogicals(is_fixed)[i] = flags[i] != 0;
    mxFree(flags);
    mxSetFieldByNumber(record, 0, mxAddField(record, "is_fixed"), is_fixed);
    *new_field(record, "probability", 1, 1) = ilsq_context_probability(ctx);
    *new_field(record, "variance_factor", 1, 1) = ilsq_context_variance_factor(ctx);
    *new_field(record, "fixed", 1, 1) = (double)fixed;
    set_text_field(record, "decision", ilsq_enumerator_name("decision", decision));
}

const Command GNSS_COMMANDS[] = {
    {"estimate", estimate, "estimator W x_hat", 3,
     "reduction count blocks rounding min_success_rate threshold min_fixed beta alpha sq_radius "
     "limit " LIMITS},
    {"success_rate", success_rate, "W", 1, "formula reduction " LIMITS},
    {"level_success_rates", level_success_rates, "d", 1, ""},
    {"aperture_for_failure_rate", aperture_for_failure_rate, "W failure_rate", 2,
     "reduction " LIMITS},
    {"simulate_rates", simulate_rates, "rule W", 2,
     "threshold beta samples seed reduction " LIMITS},
    {"simulate_ratio_threshold", simulate_ratio_threshold, "W failure_rate", 2,
     "samples seed " LIMITS},
    {"ratio_threshold", ratio_threshold, "n success_rate failure_rate", 3, ""},
    {"ratio_test", ratio_test, "best second threshold", 3, ""},
    {"difference_test", difference_test, "best second threshold", 3, ""},
    {"fixed_solution", fixed_solution, "W x_hat b_hat Q_b Q_bx x fixed", 6, "reduction"},
    {"resolve", resolve, "W x_hat b_hat Q_b Q_bx", 2,
     "quality groups failure_rate min_ratio min_fixed combination_fallback reduction " LIMITS},
    {NULL, NULL, NULL, 0, NULL},
};
