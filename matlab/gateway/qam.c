#include "qam.h"

#include <math.h>
#include <string.h>

int make_qam(double order, Qam *qam) {
    int bits = 1;
    while (bits <= MOST_AXIS_BITS && order != 1 << 2 * bits) bits++;
    if (bits > MOST_AXIS_BITS) return 0;
    *qam = (Qam){.levels = 1 << bits, .axis_bits = bits, .scale = sqrt(1.5 / (order - 1))};

    /* The standard's formulas amount to the reflected Gray code with every bit inverted. */
    double labels[MOST_LEVELS];
    for (int k = 0; k < qam->levels; k++) labels[k] = k ^ (k >> 1) ^ (qam->levels - 1);
    return set_labels(qam, labels);
}

int set_labels(Qam *qam, const double *labels) {
    char is_used[MOST_LEVELS] = {0};
    memset(qam->sets, 0, sizeof qam->sets);
    for (int level = 0; level < qam->levels; level++) {
        if (!(labels[level] >= 0 && labels[level] < qam->levels)) return 0;
        const int label = (int)labels[level];
        if (label != labels[level] || is_used[label]++) return 0;
        for (int b = 0; b < qam->axis_bits; b++)
            qam->sets[2 * b + (label >> (qam->axis_bits - 1 - b) & 1)] |= (uint32_t)1 << level;
    }
    return 1;
}
