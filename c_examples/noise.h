/* Repeatable random numbers for the examples. */
#ifndef NOISE_H
#define NOISE_H

#include <math.h>
#include <stdint.h>

/* Uniform on (0, 1), from Knuth's 64-bit congruential generator. */
static inline double uniform(uint64_t *state) {
    *state = *state * 6364136223846793005u + 1442695040888963407u;
    return ((double)(*state >> 12) + 0.5) / 4503599627370496.0;
}

static inline double normal(uint64_t *state) {
    double radius = sqrt(-2 * log(uniform(state)));
    return radius * cos(6.283185307179586 * uniform(state));
}

#endif
