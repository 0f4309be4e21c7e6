/* Replaces RTKLIB's src/lambda.c: compile this file instead, and link with ilsq.
 *
 * To take over a program that is already built against a shared RTKLIB, preload it:
 *
 *   make -C c_examples preload
 *   LD_PRELOAD=target/c_examples/libilsq_rtklib.so your_program
 *
 * Define ILSQ_LAMBDA_NODE_LIMIT to change the search's limit from ILSQ_LAMBDA_DEFAULT_NODE_LIMIT.
 */
#include <ilsq.h>

int lambda(int n, int m, const double *a, const double *Q, double *F, double *s) {
#ifdef ILSQ_LAMBDA_NODE_LIMIT
    ilsq_context *ctx = NULL;
    if (n <= 0 || m <= 0) return ILSQ_ERROR_BAD_DIMENSION;
    ilsq_status status = ilsq_context_create(0, &ctx);
    if (status == ILSQ_OK) status = ilsq_context_set_node_limit(ctx, ILSQ_LAMBDA_NODE_LIMIT);
    if (status == ILSQ_OK)
        status = ilsq_solve_quadratic(ctx, (size_t)n, Q, (size_t)n, a, (size_t)m, F, s);
    ilsq_context_free(ctx);
    return status;
#else
    return ilsq_lambda(n, m, a, Q, F, s);
#endif
}

int lambda_reduction(int n, const double *Q, double *Z) { return ilsq_lambda_reduction(n, Q, Z); }

/* The answer does not depend on the reduction, so this is the same call. */
int lambda_search(int n, int m, const double *a, const double *Q, double *F, double *s) {
    return lambda(n, m, a, Q, F, s);
}
