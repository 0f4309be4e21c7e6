/* released_sizes FILE BUILD checks the lines of tests/context_sizes.txt that are for this build: no
 * workload has outgrown the newest release, and each release's buffer still serves its calls. */
#include "../../c_examples/noise.h"
#include "check.h"

enum { WORKLOADS = 5, MOST_LINES = 400 };

/* With more unknowns than this, only the quick calls are made, and only for a small m. */
enum { LARGE = 100 };

/* What an ample context proves in FEW_NODES, one without the optional stages must in MANY_NODES. */
enum { FEW_NODES = 30000, MANY_NODES = 100000000 };

typedef struct {
    /* 10000 major + 100 minor + patch. */
    int release;
    size_t m, n, count, bytes[WORKLOADS];
} Line;

/* A has max(m, n) rows, and the m real parameters are independent of everything. */
static size_t m, n, rows, count;
static double *w, *x_hat, *a, *y, *near_y, *zeros, *identity, *ones, *wide_lower, *wide_upper;
static double *triangle, *diagonal, *reduced, *reals, *lower_z, *upper_z;
static double alpha;

static void *blocks[32];
static size_t block_count;

static double *doubles(size_t len) {
    CHECK(block_count < 32 && (blocks[block_count] = calloc(len + 1, sizeof(double))));
    return blocks[block_count++];
}

/* W and A are correlated and noisy enough that from a few dozen unknowns on a solve wants every
 * stage of reduction. */
static void pose(const Line *line) {
    while (block_count > 0) free(blocks[--block_count]);
    m = line->m, n = line->n, rows = m > n ? m : n, count = line->count;
    uint64_t seed = 1 + m + n;
    double *g = doubles(6 * n);
    w = doubles(n * n), x_hat = doubles(n), a = doubles(rows * n), y = doubles(rows);
    near_y = doubles(rows), zeros = doubles(rows * n), identity = doubles(m * m), ones = doubles(n);
    wide_lower = doubles(n), wide_upper = doubles(n), lower_z = doubles(n), upper_z = doubles(n);
    triangle = doubles(n * n), diagonal = doubles(n), reduced = doubles(n);
    reals = doubles(rows * count);
    for (size_t i = 0; i < 6 * n; i++) g[i] = normal(&seed);
    for (size_t i = 0; i < m; i++) identity[i + i * m] = 1;
    for (size_t j = 0; j < n; j++) {
        w[j + j * n] = 0.01;
        x_hat[j] = 0.15 * normal(&seed);
        for (size_t k = 0; k < 6; k++) {
            for (size_t i = 0; i < n; i++) w[i + j * n] += g[6 * i + k] * g[6 * j + k];
            x_hat[j] += g[6 * j + k];
        }
        ones[j] = 1, wide_lower[j] = -20, wide_upper[j] = 20;
        const double planted = normal(&seed) > 0;
        for (size_t i = 0; i < rows; i++) {
            a[i + j * rows] = normal(&seed);
            near_y[i] += a[i + j * rows] * planted;
        }
    }
    double sq_length = 0;
    for (size_t i = 0; i < rows; i++) {
        const double noise = normal(&seed);
        sq_length += near_y[i] * near_y[i];
        y[i] = near_y[i] + 1.2 * noise;
        near_y[i] += 0.4 * noise;
    }
    alpha = 0.95 * sqrt(sq_length) + 0.5;
}

/* Each call writes at most n times `count` results to x. */
typedef ilsq_status Call(ilsq_context *ctx, double *x);

static ilsq_status solve_quadratic(ilsq_context *ctx, double *x) {
    return ilsq_solve_quadratic(ctx, n, w, n, x_hat, count, x, NULL);
}

static ilsq_status unless_unproven(ilsq_status status, ilsq_decision decision) {
    return status == ILSQ_OK && decision == ILSQ_DECISION_UNPROVEN ? ILSQ_NODE_LIMIT : status;
}

static ilsq_status resolve(ilsq_context *ctx, double *x) {
    ilsq_decision decision = ILSQ_DECISION_FIXED;
    const ilsq_status status = ilsq_resolve(ctx, n, w, n, x_hat, m, zeros, identity, m, zeros, m,
                                            &decision, x, reals, NULL, m, NULL, NULL, NULL);
    return unless_unproven(status, decision);
}

static ilsq_status resolve_ranked(ilsq_context *ctx, double *x) {
    ilsq_decision decision = ILSQ_DECISION_FIXED;
    const ilsq_status status =
        ilsq_resolve_ranked(ctx, n, w, n, x_hat, m, zeros, identity, m, zeros, m, x_hat, NULL,
                            &decision, x, NULL, reals, NULL, m, NULL, NULL, NULL);
    return unless_unproven(status, decision);
}

static ilsq_status estimate_partial(ilsq_context *ctx, double *x) {
    return ilsq_estimate_partial(ctx, n, w, n, x_hat, 0.5, count, x, NULL, NULL, NULL);
}

static ilsq_status estimate_vectorial(ilsq_context *ctx, double *x) {
    return ilsq_estimate_vectorial(ctx, n, w, n, x_hat, 1, &n, 0, x, NULL, NULL);
}

static ilsq_status simulate_rates(ilsq_context *ctx, double *x) {
    return ilsq_simulate_rates(ctx, n, w, n, ILSQ_RULE_LEAST_SQUARES, 0, 3, 1, x, NULL);
}

static ilsq_status quadratic_steps(ilsq_context *ctx, double *x) {
    const ilsq_status status =
        ilsq_reduce_lambda(ctx, n, w, n, x_hat, NULL, n, NULL, n, triangle, n, diagonal, reduced);
    if (status != ILSQ_OK) return status;
    return ilsq_search_quadratic(ctx, n, triangle, n, diagonal, reduced, count, x, NULL);
}

static ilsq_status solve_standard(ilsq_context *ctx, double *x) {
    return ilsq_solve_standard(ctx, rows, n, a, rows, y, count, x, NULL);
}

static ilsq_status solve_narrow_box(ilsq_context *ctx, double *x) {
    return ilsq_solve_box(ctx, rows, n, a, rows, y, zeros, ones, count, x, NULL);
}

static ilsq_status solve_wide_box(ilsq_context *ctx, double *x) {
    return ilsq_solve_box(ctx, rows, n, a, rows, y, wide_lower, wide_upper, count, x, NULL);
}

static ilsq_status solve_box_of_few_rows(ilsq_context *ctx, double *x) {
    return ilsq_solve_box(ctx, m, n, a, rows, near_y, zeros, ones, count, x, NULL);
}

static ilsq_status solve_ellipsoid(ilsq_context *ctx, double *x) {
    return ilsq_solve_ellipsoid(ctx, rows, n, a, rows, near_y, alpha, count, x, NULL);
}

static ilsq_status solve_mixed(ilsq_context *ctx, double *x) {
    const size_t k = n / 4;
    return ilsq_solve_mixed(ctx, rows, k, n - k, a, rows, a + k * rows, rows, y, count, reals, x,
                            NULL);
}

static ilsq_status standard_steps(ilsq_context *ctx, double *x) {
    const ilsq_status status = ilsq_reduce_lll(ctx, rows, n, a, rows, y, NULL, rows, triangle, n,
                                               NULL, n, NULL, n, reduced);
    if (status != ILSQ_OK) return status;
    return ilsq_search_schnorr_euchner(ctx, n, triangle, n, reduced, count, x, NULL);
}

static ilsq_status box_steps(ilsq_context *ctx, double *x) {
    const ilsq_status status =
        ilsq_reduce_chang_han(ctx, rows, n, a, rows, y, zeros, ones, NULL, rows, triangle, n, NULL,
                              n, NULL, n, reduced, lower_z, upper_z);
    if (status != ILSQ_OK) return status;
    return ilsq_search_box(ctx, n, triangle, n, reduced, lower_z, upper_z, count, x, NULL);
}

/* The sets of workloads that cover a call. */
enum {
    ON_MATRIX = 1 << ILSQ_WORKLOAD_ALL | 1 << ILSQ_WORKLOAD_STANDARD,
    ON_COVARIANCE = 1 << ILSQ_WORKLOAD_ALL | 1 << ILSQ_WORKLOAD_COVARIANCE,
    RESOLVING = ON_COVARIANCE | 1 << ILSQ_WORKLOAD_RESOLVE,
    SOLVING = RESOLVING | 1 << ILSQ_WORKLOAD_SOLVE_QUADRATIC
};

#define NAMED(call) call, #call

static const struct {
    Call *call;
    const char *name;
    int workloads, since_release, is_quick;
} CALLS[] = {
    {NAMED(solve_quadratic), SOLVING, 100, 1},
    {NAMED(resolve), RESOLVING, 100, 0},
    {NAMED(resolve_ranked), RESOLVING, 101, 0},
    {NAMED(estimate_partial), ON_COVARIANCE, 100, 0},
    {NAMED(estimate_vectorial), ON_COVARIANCE, 100, 0},
    {NAMED(simulate_rates), ON_COVARIANCE, 100, 0},
    {NAMED(quadratic_steps), ON_COVARIANCE, 100, 0},
    {NAMED(solve_standard), ON_MATRIX, 100, 1},
    {NAMED(solve_narrow_box), ON_MATRIX, 100, 1},
    {NAMED(solve_wide_box), ON_MATRIX, 100, 1},
    {NAMED(solve_box_of_few_rows), ON_MATRIX, 101, 1},
    {NAMED(solve_ellipsoid), ON_MATRIX, 100, 0},
    {NAMED(solve_mixed), ON_MATRIX, 100, 1},
    {NAMED(standard_steps), ON_MATRIX, 100, 0},
    {NAMED(box_steps), ON_MATRIX, 100, 0},
};

static ilsq_status call_in(size_t bytes, uint64_t nodes, Call *call, double *x) {
    ilsq_context *ctx;
    void *memory = malloc(bytes);
    OK(ilsq_context_init(memory, bytes, &ctx));
    OK(ilsq_context_set_node_limit(ctx, nodes));
    memset(x, 0, n * count * sizeof *x);
    const ilsq_status status = call(ctx, x);
    free(memory);
    return status;
}

static size_t failures, calls, proofs;

static void fail(const Line *line, int workload, const char *what, long long value) {
    fprintf(stderr, "release %d, workload %d, m %zu, n %zu, count %zu: %s gives %lld\n",
            line->release, workload, line->m, line->n, line->count, what, value);
    failures++;
}

static int is_proof(ilsq_status status) { return status == ILSQ_OK || status == ILSQ_FEWER_POINTS; }

/* NaN fills the places of the points that there are not. */
static int same_points(const double *x, const double *other) {
    for (size_t i = 0; i < n * count; i++)
        if (x[i] != other[i] && !(isnan(x[i]) && isnan(other[i]))) return 0;
    return 1;
}

/* Whether a workload of the set that comes before this one has a buffer of the same size. */
static int is_repeat(const Line *line, int workloads, int workload) {
    for (int earlier = 0; earlier < workload; earlier++)
        if (workloads >> earlier & 1 && line->bytes[earlier] == line->bytes[workload]) return 1;
    return 0;
}

static void check_calls(const Line *line) {
    pose(line);
    double *expected = doubles(n * count), *x = doubles(n * count);
    const size_t ample = 2 * ilsq_context_size(ILSQ_WORKLOAD_ALL, m, n, count);
    for (size_t c = 0; c < sizeof CALLS / sizeof *CALLS; c++) {
        if (line->release < CALLS[c].since_release || (n > LARGE && !CALLS[c].is_quick)) continue;
        const ilsq_status wanted = call_in(ample, FEW_NODES, CALLS[c].call, expected);
        const uint64_t nodes = is_proof(wanted) ? MANY_NODES : FEW_NODES;
        for (int workload = 0; workload < WORKLOADS; workload++) {
            if (!(CALLS[c].workloads >> workload & 1)) continue;
            if (is_repeat(line, CALLS[c].workloads, workload)) continue;
            const ilsq_status status = call_in(line->bytes[workload], nodes, CALLS[c].call, x);
            const int agrees = is_proof(wanted) ? status == wanted && same_points(x, expected)
                                                : status == ILSQ_NODE_LIMIT || status == ILSQ_OK;
            if (!agrees) fail(line, workload, CALLS[c].name, status);
            calls++, proofs += is_proof(wanted);
        }
    }
}

static void check_sizes(const Line *line) {
    for (int workload = 0; workload < WORKLOADS; workload++) {
        const size_t bytes = ilsq_context_size(workload, line->m, line->n, line->count);
        if (bytes == 0 || bytes > line->bytes[workload])
            fail(line, workload, "ilsq_context_size", (long long)bytes);
    }
}

static size_t read_lines(const char *path, const char *build, Line *lines) {
    FILE *file = fopen(path, "r");
    CHECK(file);
    size_t len = 0;
    for (char text[200], name[16]; fgets(text, sizeof text, file);) {
        if (text[0] == '#') continue;
        CHECK(len < MOST_LINES);
        int major, minor, patch;
        Line *line = &lines[len];
        size_t *bytes = line->bytes;
        CHECK(sscanf(text, "%d.%d.%d %15s %zu %zu %zu %zu %zu %zu %zu %zu", &major, &minor, &patch,
                     name, &line->m, &line->n, &line->count, &bytes[0], &bytes[1], &bytes[2],
                     &bytes[3], &bytes[4]) == 12);
        line->release = 10000 * major + 100 * minor + patch;
        len += strcmp(name, build) == 0;
    }
    fclose(file);
    return len;
}

int main(int argc, char **argv) {
    static Line lines[MOST_LINES];
    CHECK(argc == 3);
    const size_t len = read_lines(argv[1], argv[2], lines);
    CHECK(len > 0);
    for (size_t i = 0; i < len; i++) {
        CHECK(lines[i].release <= lines[len - 1].release);
        if (lines[i].release == lines[len - 1].release) check_sizes(&lines[i]);
        if (lines[i].n <= LARGE || lines[i].m <= LARGE) check_calls(&lines[i]);
    }
    /* Only proved points can be compared, so most calls must end in a proof. */
    CHECK(4 * proofs > 3 * calls);
    return failures > 0;
}
