/* The assertion of the C tests. They print nothing unless they fail, and neither may ilsq. */
#ifndef CHECK_H
#define CHECK_H

#include <ilsq.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition)                                                                           \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, #condition);                        \
            exit(1);                                                                               \
        }                                                                                          \
    } while (0)

#define OK(call) CHECK((call) == ILSQ_OK)

static inline int same(const double *a, const double *b, size_t len) {
    for (size_t i = 0; i < len; i++)
        if (a[i] != b[i]) return 0;
    return 1;
}

static inline int near(double a, double b, double tolerance) { return fabs(a - b) <= tolerance; }

/* An example of the thesis, with a leading dimension of 4 and NaN wherever nothing may be read. */
static const double W[] = {1.3616, 1.7318, 0.9696, NAN, NAN, 2.5813, 1.4713, NAN, NAN, NAN, 0.8694};
static const double X_HAT[] = {27.6490, 10.3038, 5.2883};
static const double BEST[] = {28, 10, 5};
static const double BEST_SQ_NORM = 1.72828;

#endif
