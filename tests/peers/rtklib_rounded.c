/* RTKLIB's own lambda(), with its results rounded. It maps back by a floating-point solve, which
 * leaves its integers up to 2e-6 off. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <math.h>

typedef int Lambda(int, int, const double *, const double *, double *, double *);

int lambda(int n, int m, const double *a, const double *Q, double *F, double *s) {
    int status = ((Lambda *)dlsym(RTLD_NEXT, "lambda"))(n, m, a, Q, F, s);
    for (int i = 0; status == 0 && i < n * m; i++) F[i] = round(F[i]);
    return status;
}
