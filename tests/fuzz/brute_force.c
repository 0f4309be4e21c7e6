/* Checks a proved answer against every point near it, in long doubles. */
#include "harness.h"

#include <math.h>

enum { SMALL = 3, REACH = 7 };
typedef long double Real;

/* Not infinity, which valgrind mishandles in long doubles. */
static const Real INFEASIBLE = 1e300;

/* By Gaussian elimination on the lower triangle. */
static Real quadratic_form(const double *w, Real *r) {
    Real a[SMALL][SMALL], sum = 0;
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j <= i; j++) a[i][j] = w[i + j * (n + extra)];
    for (size_t k = 0; k < n; k++) {
        sum += r[k] * r[k] / a[k][k];
        for (size_t i = k + 1; i < n; i++) {
            r[i] -= a[i][k] / a[k][k] * r[k];
            for (size_t j = k + 1; j <= i; j++) a[i][j] -= a[i][k] / a[k][k] * a[j][k];
        }
    }
    return sum;
}

/* INFEASIBLE outside the constraint, whose radius is first multiplied by `slack`. */
static Real objective(Problem it, const double *x, Real slack) {
    Real r[SMALL], sum = 0, power = 0;
    for (size_t j = 0; j < n; j++) {
        if (it.lower && (x[j] < it.lower[j] || x[j] > it.upper[j])) return INFEASIBLE;
        if (it.w) r[j] = (Real)x[j] - it.y[j];
    }
    if (it.w) return quadratic_form(it.w, r);
    for (size_t i = 0; i < m; i++) {
        Real fit = 0;
        for (size_t j = 0; j < n; j++) fit += (Real)it.a[i + j * (m + extra)] * x[j];
        power += fit * fit;
        sum += (it.y[i] - fit) * (it.y[i] - fit);
    }
    return it.alpha && sqrtl(power) > *it.alpha * slack ? INFEASIBLE : sum;
}

void check_optimal(Problem problem, int status, const double *x, const double *sq_norms) {
    if (status < 0) return;
    size_t found = 0;
    for (; found < count && !isnan(x[found * n]); found++) {
        int repeats = 0;
        for (size_t j = 0; j < n; j++)
            require(x[j + found * n] == round(x[j + found * n]) && fabs(x[j + found * n]) < 0x1p53,
                    "exact integers");
        for (size_t earlier = 0; earlier < found; earlier++) {
            size_t j = 0;
            while (j < n && x[j + earlier * n] == x[j + found * n]) j++;
            repeats |= j == n;
        }
        require(!repeats, "distinct points");
        require(!sq_norms || (isfinite(sq_norms[found]) &&
                              (!found || sq_norms[found - 1] <= sq_norms[found])),
                "ascending norms");
    }
    require(found > 0 && (status != ILSQ_OK || found == count), "as many points as promised");
    if (!tame || n > SMALL || (status != ILSQ_OK && status != ILSQ_FEWER_POINTS)) return;

    Real values[8];
    for (size_t k = 0; k < found; k++) {
        values[k] = objective(problem, x + k * n, 1 + 1e-10);
        require(values[k] < INFEASIBLE, "feasible points");
        require(!sq_norms || fabsl(values[k] - sq_norms[k]) <= 1e-9 * (1 + values[k]),
                "true norms");
    }
    /* At most k points may beat the one of rank k, and none is left if there were too few. */
    size_t better[8] = {0}, feasible = 0, total = (size_t)pow(2 * REACH + 1, (double)n);
    for (size_t code = 0; code < total; code++) {
        double point[SMALL];
        for (size_t j = 0, rest = code; j < n; j++, rest /= 2 * REACH + 1)
            point[j] = x[j] + (double)(rest % (2 * REACH + 1)) - REACH;
        const Real value = objective(problem, point, 1 + 1e-13);
        feasible += value < INFEASIBLE;
        for (size_t k = 0; k < found; k++) better[k] += value < values[k] - 1e-9 * (1 + values[k]);
    }
    for (size_t k = 0; k < found; k++) require(better[k] <= k, "optimal points");
    require(status == ILSQ_OK || feasible <= found, "all feasible points");
}
