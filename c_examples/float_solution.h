/* Stands in for a receiver's filter: the float solution of one epoch of double-differenced code and
 * phase on GPS L1 and L2, over a short baseline whose true value is zero. */
#ifndef FLOAT_SOLUTION_H
#define FLOAT_SOLUTION_H

#include "noise.h"

#include <stddef.h>

#ifndef MAX_SATELLITES
#define MAX_SATELLITES 21
#endif
#define MAX_AMBIGUITIES (2 * (MAX_SATELLITES - 1))

typedef struct {
    double azimuth, elevation; /* degrees */
} Satellite;

/* Matrices are column-major and tightly packed. */
typedef struct {
    size_t n;
    double x_hat[MAX_AMBIGUITIES], w[MAX_AMBIGUITIES * MAX_AMBIGUITIES]; /* cycles */
    double b_hat[3], q_b[3 * 3], q_bx[3 * MAX_AMBIGUITIES]; /* east, north, up in metres */
} FloatSolution;

/* Ambiguity i belongs to satellite 1 + i / 2 and to frequency i % 2. */
static inline double true_ambiguity(size_t i) { return (double)(i * 7919 % 2003) - 1000; }

/* Spreads satellites over the sky, the first and highest being the reference. */
static inline void spread_satellites(size_t count, Satellite *sky) {
    for (size_t s = 0; s < count; s++) {
        sky[s].azimuth = 137.5 * (double)s;
        sky[s].elevation = 85 - 70 * sqrt((double)s / (double)count);
    }
}

static inline void invert_symmetric_3x3(const double *a, double *inverse) {
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++) {
            int p = (i + 1) % 3, q = (i + 2) % 3, r = 3 * ((j + 1) % 3), s = 3 * ((j + 2) % 3);
            inverse[i + 3 * j] = a[p + r] * a[q + s] - a[p + s] * a[q + r];
        }
    double determinant = a[0] * inverse[0] + a[1] * inverse[1] + a[2] * inverse[2];
    for (int i = 0; i < 9; i++) inverse[i] /= determinant;
}

static inline void float_solution(size_t count, const Satellite *sky, uint64_t *seed,
                                  FloatSolution *out) {
    const double wavelength[2] = {0.19029367, 0.24421021}, code_sigma = 0.3, phase_sigma = 0.003;
    const double degree = 0.017453292519943295;
    double line[MAX_SATELLITES][3], variance[MAX_SATELLITES], mean[3] = {0}, weight = 0;
    for (size_t s = 0; s < count; s++) {
        double azimuth = sky[s].azimuth * degree, elevation = sky[s].elevation * degree;
        line[s][0] = cos(elevation) * sin(azimuth);
        line[s][1] = cos(elevation) * cos(azimuth);
        line[s][2] = sin(elevation);
        variance[s] = 1 + 1 / (line[s][2] * line[s][2]);
        weight += 1 / variance[s];
        for (int c = 0; c < 3; c++) mean[c] += line[s][c] / variance[s];
    }

    /* In a single epoch the baseline comes from the code alone. */
    double normal_matrix[9] = {0}, right_side[3] = {0};
    for (size_t s = 0; s < count; s++) {
        double sigma = code_sigma * sqrt(variance[s] / 2), error = normal(seed), row[3];
        for (int c = 0; c < 3; c++) row[c] = (line[s][c] - mean[c] / weight) / sigma;
        for (int c = 0; c < 3; c++) right_side[c] += row[c] * error;
        for (int c = 0; c < 9; c++) normal_matrix[c] += row[c % 3] * row[c / 3];
    }
    invert_symmetric_3x3(normal_matrix, out->q_b);
    for (int c = 0; c < 3; c++) {
        out->b_hat[c] = 0;
        for (int k = 0; k < 3; k++) out->b_hat[c] += out->q_b[c + 3 * k] * right_side[k];
    }

    /* The ambiguities are the phase less that baseline's range. */
    size_t n = out->n = 2 * (count - 1);
    double reference_noise[2];
    for (int f = 0; f < 2; f++) reference_noise[f] = phase_sigma * sqrt(variance[0]) * normal(seed);
    for (size_t i = 0; i < n; i++) {
        size_t s = 1 + i / 2, f = i % 2;
        double error = phase_sigma * sqrt(variance[s]) * normal(seed) - reference_noise[f],
               slope[3];
        for (int c = 0; c < 3; c++) slope[c] = (line[0][c] - line[s][c]) / wavelength[f];
        out->x_hat[i] = true_ambiguity(i) + error / wavelength[f];
        for (int c = 0; c < 3; c++) {
            out->x_hat[i] += slope[c] * out->b_hat[c];
            out->q_bx[c + 3 * i] = 0;
            for (int k = 0; k < 3; k++) out->q_bx[c + 3 * i] += out->q_b[c + 3 * k] * slope[k];
        }
        for (size_t j = 0; j <= i; j++) {
            double shared = (j % 2 == f ? variance[0] : 0) + (j == i ? variance[s] : 0);
            double entry = shared * pow(phase_sigma / wavelength[f], 2);
            for (int c = 0; c < 3; c++) entry += slope[c] * out->q_bx[c + 3 * j];
            out->w[i + j * n] = out->w[j + i * n] = entry;
        }
    }
}

#endif
