/* Calls c_examples/rtklib_lambda.c as a program that ignores the status would. That file is built
 * with a node limit of 100, and with the same ILSQ_LAMBDA_DECIDES as this one. As C++, this declares
 * the functions as GNSS-SDR does. */
#include "check.h"

int lambda(int n, int m, const double *a, const double *Q, double *F, double *s);
int lambda_reduction(int n, const double *Q, double *Z);
int lambda_search(int n, int m, const double *a, const double *Q, double *F, double *s);

enum { N = 30 };

int main(void) {
    static double a[N], Q[N * N], F[3 * N];
    double s[3], Z[4];

    const double small_q[] = {11026, 1050, 1050, 100}, small_a[] = {5.38, 18.34};
    OK(lambda(2, 2, small_a, small_q, F, s));
    CHECK(F[0] == 2 && F[1] == 18);
#if ILSQ_LAMBDA_DECIDES
    CHECK(s[1] == s[0]);
    /* A perfect fit is no reason to trust a weak model. */
    const double whole_a[] = {5, 18}, near_a[] = {5.01, 18.02}, strong_q[] = {1e-3, 0, 0, 1e-3};
    OK(lambda(2, 2, whole_a, small_q, F, s));
    CHECK(s[0] > 0 && s[1] == s[0]);
    OK(lambda(2, 2, whole_a, strong_q, F, s));
    CHECK(s[0] > 0 && s[1] == 999 * s[0]);
    OK(lambda(2, 3, near_a, strong_q, F, s));
    CHECK(fabs(s[0] - 0.5) < 1e-9 && s[1] == 999 * s[0] && F[4] == 6 && F[5] == 18);
#else
    CHECK(s[1] > s[0]);
#endif
    s[1] = 7;
    OK(lambda(2, 1, small_a, small_q, F, s));
    CHECK(F[0] == 2 && s[1] == 7);
    OK(lambda(2, 2, small_a, small_q, F, NULL));
    CHECK(lambda(ILSQ_MAX_DIMENSION + 1, 2, a, Q, F, s) == ILSQ_ERROR_TOO_LARGE);
    OK(lambda_reduction(2, small_q, Z));
    CHECK(fabs(Z[0] * Z[3] - Z[1] * Z[2]) == 1);

    /* With every entry near a half, thousands of points are almost as good as the best. */
    for (int i = 0; i < N; i++) {
        a[i] = 0.49 - 0.001 * i;
        for (int j = 0; j < N; j++) Q[i + j * N] = 0.3 + (i == j);
    }
    CHECK(lambda(N, 3, a, Q, F, s) == ILSQ_NODE_LIMIT);
    CHECK(s[0] > 0 && s[1] == 0 && s[2] == 0);
    s[1] = 7;
    CHECK(lambda_search(N, 2, a, Q, F, s) == ILSQ_NODE_LIMIT && s[1] == 0);

    s[1] = 7;
    Q[0] = -1;
    CHECK(lambda(N, 2, a, Q, F, s) == ILSQ_ERROR_NOT_POSITIVE_DEFINITE && s[1] == 7);
    return 0;
}
