/* Replaces RTKLIB's src/lambda.c: compile this file instead, and link with ilsq.
 *
 * To take over a program that is already built against a shared RTKLIB, preload it:
 *
 *   make -C c_examples preload
 *   LD_PRELOAD=target/c_examples/libilsq_rtklib.so your_program
 *
 * Define ILSQ_LAMBDA_DECIDES to let ilsq's tests take the place of the caller's ratio test. The
 * points are the same, and so is s[0] but for rounding. s[1] / s[0] is 999 if ilsq_resolve() would fix
 * the whole set, and otherwise 1. `make -C c_examples preload_deciding` builds that as
 * libilsq_rtklib_deciding.so.
 *
 * Define ILSQ_LAMBDA_NODE_LIMIT to change the search's limit from ILSQ_LAMBDA_DEFAULT_NODE_LIMIT.
 * Memory comes from malloc(), so the build of ilsq without a heap will do.
 *
 * With RTKLIB's WIN_DLL defined, the three functions are exported from the DLL. As C++ the file
 * defines them with both linkages: RTKLIB's header declares C's, and GNSS-SDR's that of C++.
 */
#include <float.h>
#include <ilsq.h>
#include <stdlib.h>

#ifndef ILSQ_LAMBDA_DECIDES
#define ILSQ_LAMBDA_DECIDES 0
#endif

#ifndef ILSQ_LAMBDA_NODE_LIMIT
#define ILSQ_LAMBDA_NODE_LIMIT ILSQ_LAMBDA_DEFAULT_NODE_LIMIT
#endif

#if defined(_WIN32) && defined(WIN_DLL)
#define LAMBDA_EXPORT __declspec(dllexport)
#else
#define LAMBDA_EXPORT
#endif

/* Makes a context in *memory, which the caller frees whatever the status. */
static ilsq_status open_context(ilsq_workload workload, size_t n, size_t count, void **memory,
                                ilsq_context **ctx) {
    const size_t size = ilsq_context_size(workload, 0, n, count);
    /* There is no size for arguments out of range. The call itself then names the one at fault. */
    if (size == 0) return ILSQ_OK;
    *memory = malloc(size);
    return *memory ? ilsq_context_init(*memory, size, ctx) : ILSQ_ERROR_OUT_OF_MEMORY;
}

static ilsq_status decide(ilsq_context *ctx, int n, int m, const double *a, const double *Q,
                          double *F, double *s) {
    int32_t accepted;
    const ilsq_status status = ilsq_lambda_decide(ctx, n, m, a, Q, F, s, &accepted);
    if (status == ILSQ_OK) {
        /* A perfect fit has no ratio, and RTKLIB would accept it whatever the verdict. */
        if (s[0] < DBL_MIN) s[0] = DBL_MIN;
        s[1] = accepted ? 999 * s[0] : s[0];
    }
    return status;
}

static int solve(int n, int m, const double *a, const double *Q, double *F, double *s) {
    void *memory = NULL;
    ilsq_context *ctx = NULL;
    ilsq_status status;
    if (n <= 0 || m <= 0) return ILSQ_ERROR_BAD_DIMENSION;
    status = open_context(ILSQ_WORKLOAD_SOLVE_QUADRATIC, (size_t)n, (size_t)m, &memory, &ctx);
    if (ctx) status = ilsq_context_set_node_limit(ctx, ILSQ_LAMBDA_NODE_LIMIT);
    if (status == ILSQ_OK)
        status = ILSQ_LAMBDA_DECIDES != 0 && m >= 2 && s
                     ? decide(ctx, n, m, a, Q, F, s)
                     : ilsq_solve_quadratic(ctx, (size_t)n, Q, (size_t)n, a, (size_t)m, F, s);
    free(memory);
    return status;
}

/* For the library without a heap, where a call with no context has no scratch memory. Z differs
 * from RTKLIB's only where a negative half is rounded. */
static int reduce_in_own_memory(size_t n, const double *Q, double *Z) {
    void *memory = NULL;
    ilsq_context *ctx = NULL;
    ilsq_status status = open_context(ILSQ_WORKLOAD_COVARIANCE, n, 1, &memory, &ctx);
    if (status == ILSQ_OK)
        status = ilsq_reduce_lambda(ctx, n, Q, n, NULL, Z, n, NULL, 0, NULL, 0, NULL, NULL);
    free(memory);
    return status;
}

#ifdef __cplusplus
namespace c_linkage {
extern "C" {
#endif

LAMBDA_EXPORT int lambda(int n, int m, const double *a, const double *Q, double *F, double *s) {
    const int status = solve(n, m, a, Q, F, s);
    int k;
    /* Some callers ignore the status, so an unproved result gets the ratio s[1] / s[0] = 0. s[0]
     * stays positive, since RTKLIB accepts a fix whenever it is not. */
    if (status > 0 && s) {
        if (!(s[0] > 0)) s[0] = 1;
        for (k = 1; k < m; k++) s[k] = 0;
    }
    return status;
}

LAMBDA_EXPORT int lambda_reduction(int n, const double *Q, double *Z) {
    const int status = ilsq_lambda_reduction(n, Q, Z);
    return status == ILSQ_ERROR_SCRATCH_TOO_SMALL ? reduce_in_own_memory((size_t)n, Q, Z) : status;
}

/* The answer does not depend on the reduction, so this is the same call. */
LAMBDA_EXPORT int lambda_search(int n, int m, const double *a, const double *Q, double *F,
                                double *s) {
    return lambda(n, m, a, Q, F, s);
}

#ifdef __cplusplus
}
}

LAMBDA_EXPORT int lambda(int n, int m, const double *a, const double *Q, double *F, double *s) {
    return c_linkage::lambda(n, m, a, Q, F, s);
}

LAMBDA_EXPORT int lambda_reduction(int n, const double *Q, double *Z) {
    return c_linkage::lambda_reduction(n, Q, Z);
}

LAMBDA_EXPORT int lambda_search(int n, int m, const double *a, const double *Q, double *F,
                                double *s) {
    return c_linkage::lambda_search(n, m, a, Q, F, s);
}
#endif
