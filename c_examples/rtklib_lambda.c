/* Replaces RTKLIB's src/lambda.c: compile this file instead, and link with ilsq.
 *
 * To take over a program that is already built against a shared RTKLIB, preload it:
 *
 *   make -C c_examples preload
 *   LD_PRELOAD=target/c_examples/libilsq_rtklib.so your_program
 *
 * Define ILSQ_LAMBDA_NODE_LIMIT to change the search's limit from ILSQ_LAMBDA_DEFAULT_NODE_LIMIT.
 * With RTKLIB's WIN_DLL defined, the three functions are exported from the DLL. As C++ the file
 * defines them with both linkages: RTKLIB's header declares C's, and GNSS-SDR's that of C++.
 */
#include <ilsq.h>

#if defined(_WIN32) && defined(WIN_DLL)
#define LAMBDA_EXPORT __declspec(dllexport)
#else
#define LAMBDA_EXPORT
#endif

static int solve(int n, int m, const double *a, const double *Q, double *F, double *s) {
#ifdef ILSQ_LAMBDA_NODE_LIMIT
    ilsq_context *ctx = NULL;
    ilsq_status status;
    if (n <= 0 || m <= 0) return ILSQ_ERROR_BAD_DIMENSION;
    status = ilsq_context_create(0, &ctx);
    if (status == ILSQ_OK) status = ilsq_context_set_node_limit(ctx, ILSQ_LAMBDA_NODE_LIMIT);
    if (status == ILSQ_OK)
        status = ilsq_solve_quadratic(ctx, (size_t)n, Q, (size_t)n, a, (size_t)m, F, s);
    ilsq_context_free(ctx);
    return status;
#else
    return ilsq_lambda(n, m, a, Q, F, s);
#endif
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
    return ilsq_lambda_reduction(n, Q, Z);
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
