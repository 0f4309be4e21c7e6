/* Turns a string of bytes into one call of ilsq, and checks what must hold after any call. */
#ifndef HARNESS_H
#define HARNESS_H

#include <ilsq.h>

void fuzz_one(const uint8_t *data, size_t size);
void require(int condition, const char *promise);

/* The sizes of the call. Any may be invalid; `extra` is what leading dimensions have over rows. */
extern size_t m, n, p, count, extra;

/* Whether all values are ordinary, so that long doubles can check the answer. */
extern int tame;

typedef enum { REALS, INTEGERS, COVARIANCE, POSITIVE, LOWER_BOUNDS, UPPER_BOUNDS } Kind;

/* arguments.c. Every buffer has exactly its documented size, or is NULL now and then. */
ilsq_context *begin_call(const uint8_t *data, size_t size);
void end_call(int status);
unsigned next_byte(void);
double parameter(void);
double *matrix(Kind kind, size_t rows, size_t columns);
double *vector(Kind kind, size_t len);
/* Read by the call, and written too. */
double *in_place(double *buffer);
void *output(size_t rows, size_t columns);
void *list_output(size_t rows, size_t columns);
const size_t *block_sizes(size_t len);

/* brute_force.c. Either `w` or `a` is given; `y` is then x_hat or y. The rest may be NULL. */
typedef struct {
    const double *w, *a, *y, *lower, *upper, *alpha;
} Problem;
void check_optimal(Problem problem, int status, const double *x, const double *sq_norms);

#endif
