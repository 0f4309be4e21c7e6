/* Square QAM constellations.
 *
 * The real and the imaginary part of a symbol are its two axes. Each takes one of `levels` evenly
 * spaced amplitudes, numbered from 0 at the most negative, and both label them alike. A symbol's bits
 * alternate between its axes, starting with the real one. */
#ifndef QAM_H
#define QAM_H

#include <stdint.h>

enum { MOST_LEVELS = 32, MOST_AXIS_BITS = 5 };

typedef struct {
    int levels, axis_bits;
    /* The amplitudes are this times the odd numbers from 1 - levels to levels - 1. */
    double scale;
    /* Bit k of sets[2 * b + v] tells whether bit b of level k's label is v. */
    uint32_t sets[2 * MOST_AXIS_BITS];
} Qam;

/* Gives the symbols unit mean energy and the Gray labels of 3GPP TS 38.211, section 5.1. Returns 0
 * unless `order` is 4, 16, 64, 256 or 1024. */
int make_qam(double order, Qam *qam);
/* Takes an integer for each level, whose highest bit is the label's first. Returns 0 unless they are
 * 0 to levels - 1 in some order. */
int set_labels(Qam *qam, const double *labels);

#endif
