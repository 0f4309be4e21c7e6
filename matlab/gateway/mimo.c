/* The commands of MIMO detection. The unknowns are the levels of the symbols' axes, as in qam.h, so
 * each received vector is a problem in a box. */
#include "commands.h"
#include "errors.h"
#include "options.h"
#include "qam.h"
#include "results.h"
#include "stack.h"

#include <math.h>

/* The library adds its clip to the least cost, and rounding must not leave a clipped ratio short of
 * the option 'clip'. So its clip is widened by this factor, and by this share of the least cost. */
static const double CLIP_MARGIN = 1 + 1e-6, COST_MARGIN = 1e-12;

typedef struct {
    Qam qam;
    /* The distance between neighbouring amplitudes. */
    double spacing;
    Stack stack;
    const double *lower, *upper;
} Link;

static Qam read_constellation(Call *call, int position) {
    Qam qam;
    if (!make_qam(scalar(call, position), &qam))
        fail("badParameter", "%s must be 4, 16, 64, 256 or 1024.", call->names[position]);
    qam.scale = number_option(call, "scale", qam.scale);
    /* Within this range its square neither overflows nor underflows. */
    if (qam.scale < 1e-100 || qam.scale > 1e100)
        fail("badParameter", "scale must be from 1e-100 to 1e100.");
    const mxArray *labels = option(call, "labels");
    if (labels && !set_labels(&qam, any_vector(labels, "labels", (size_t)qam.levels)))
        fail("badParameter", "labels must hold each of 0 to %d once.", qam.levels - 1);
    return qam;
}

static Link read_link(Call *call) {
    Link it;
    /* The symbols are complex even if H and y are real. */
    call->is_complex = 1;
    it.stack = read_stack(call);
    it.qam = read_constellation(call, 2);
    it.spacing = 2 * it.qam.scale;
    it.lower = any_bounds(NULL, "lower", it.stack.n, 0);
    it.upper = any_bounds(NULL, "upper", it.stack.n, it.qam.levels - 1);
    return it;
}

/* An amplitude is spacing * (x - middle) for the level x. So y - H s is spacing * (y' - H x), where
 * y' = y / spacing + middle * (the sum of H's columns). This replaces the block's y by y'. */
static void shift_to_levels(Link *link) {
    const Block *block = &link->stack.block;
    const size_t m = link->stack.m, n = link->stack.n;
    const double middle = (link->qam.levels - 1) / 2.0, inverse = 1 / link->spacing;
    for (size_t p = 0; p < block->count; p++) {
        const double *a = block->a + p * block->a_stride;
        double *y = link->stack.y_copy + p * m;
        for (size_t i = 0; i < m; i += 2) {
            /* The odd columns of a real form repeat the entries of the even ones. */
            double re = 0, im = 0;
            for (size_t j = 0; j < n; j += 2) {
                re += a[i + j * m];
                im += a[i + 1 + j * m];
            }
            y[i] = inverse * y[i] + middle * (re - im);
            y[i + 1] = inverse * y[i + 1] + middle * (re + im);
        }
    }
}

/* Where the first bit of an axis goes, among the bits of all symbols. Its others follow 2 apart. */
static size_t first_bit(const Qam *qam, size_t axis) {
    return (axis - axis % 2) * (size_t)qam->axis_bits + axis % 2;
}

/* Writes the current block's symbols and, unless `bits` is NULL, their bits. A level is NaN where
 * there is no answer, and then so are they. */
static void write_decisions(const Link *link, const double *levels, Parts symbols, double *bits) {
    const Qam *qam = &link->qam;
    const size_t first = link->stack.block.first * link->stack.n;
    for (size_t k = 0; k < link->stack.block.count * link->stack.n; k++) {
        const size_t axis = first + k;
        const double level = levels[k];
        double *part = axis % 2 ? symbols.im : symbols.re;
        part[axis / 2 * symbols.step] = qam->scale * (2 * level + 1 - qam->levels);
        for (int b = 0; bits && b < qam->axis_bits; b++)
            bits[first_bit(qam, axis) + 2 * (size_t)b] =
                isnan(level) ? NAN : (double)(qam->sets[2 * b + 1] >> (int)level & 1);
    }
}

static void detect(Call *call) {
    Link link = read_link(call);
    Stack *stack = &link.stack;
    const Block *block = &stack->block;
    const size_t m = stack->m, n = stack->n, bit_count = n * (size_t)link.qam.axis_bits;
    const Parts symbols = new_complex_result(call, n / 2, stack->problems);
    double *bits = call->wanted_results > 1 ? new_result(call, bit_count, stack->problems) : NULL;
    double *levels = temporary(stack->most_in_block * n);

    while (next_block(call, stack)) {
        shift_to_levels(&link);
        /* The library does not write the levels of a problem that it refuses. */
        for (size_t k = 0; k < block->count * n; k++) levels[k] = NAN;
        finish_block(call, stack,
                     ilsq_solve_box_batch(call->ctx, m, n, block->count, block->a, m,
                                          block->a_stride, block->y, m, link.lower, link.upper,
                                          levels, NULL, block->statuses));
        write_decisions(&link, levels, symbols, bits);
    }
    /* A call that ran out of time did not reach the problems after its last block. */
    for (size_t k = (block->first + block->count) * n / 2; k < stack->problems * n / 2; k++)
        symbols.re[k * symbols.step] = symbols.im[k * symbols.step] = NAN;
    if (bits) fill_unanswered(stack, bits, bit_count, NAN);
    finish_stack(call, stack);
}

/* Problem p has the variance values[p * step]. */
typedef struct {
    const double *values;
    size_t step;
} Variances;

/* A bad variance is an error only if all problems share it. Otherwise llr() refuses its problem. */
static Variances read_variances(Call *call, int position, size_t problems) {
    const char *name = call->names[position];
    const Numbers given = any_numbers(call->arguments[position], name);
    const size_t len = given.rows * given.columns * given.pages;
    if (given.parts.im) fail("complex", "%s must be real.", name);
    const int is_line = len == given.rows || len == given.columns || len == given.pages;
    if (len > 1 && (len != problems || !is_line))
        fail("size", "%s must be a scalar, or a vector with an entry for each of the %.0f problems.",
             name, (double)problems);
    if (len == 1) {
        refuse_not_finite(given, name, 0);
        if (given.parts.re[0] <= 0) fail("badParameter", "%s must be positive.", name);
    }
    return (Variances){given.parts.re, len > 1};
}

static double largest_in_block(Variances variances, const Block *block) {
    double largest = 0;
    for (size_t p = block->first; p < block->first + block->count; p++) {
        const double variance = variances.values[p * variances.step];
        if (isfinite(variance) && variance > largest) largest = variance;
    }
    return largest;
}

/* No problem of the block has a least cost above this, since the levels may all be 0. */
static double largest_sq_norm(const Block *block, size_t m) {
    double largest = 0;
    for (size_t p = 0; p < block->count; p++) {
        double sq_norm = 0;
        for (size_t i = p * m; i < (p + 1) * m; i++) sq_norm += block->y[i] * block->y[i];
        if (isfinite(sq_norm) && sq_norm > largest) largest = sq_norm;
    }
    return largest;
}

/* Writes one problem's ratios from its costs, which are in units of the squared spacing. The
 * comparisons let through the NaN of a problem that a stopped call did not reach. */
static void write_ratios(const Link *link, const double *costs, double variance, double clip,
                         double *ratios) {
    const double unit = link->spacing * link->spacing;
    for (size_t axis = 0; axis < link->stack.n; axis++)
        for (int b = 0; b < link->qam.axis_bits; b++, costs += 2) {
            const double ratio = (costs[1] - costs[0]) * unit / variance;
            ratios[first_bit(&link->qam, axis) + 2 * (size_t)b] =
                ratio > clip ? clip : ratio < -clip ? -clip : ratio;
        }
}

static void llr(Call *call) {
    Link link = read_link(call);
    Stack *stack = &link.stack;
    const Block *block = &stack->block;
    const Variances variances = read_variances(call, 3, stack->problems);
    const double clip = number_option(call, "clip", INFINITY);
    if (clip < 0) fail("badParameter", "clip must be zero or more.");
    const size_t m = stack->m, n = stack->n, axis_bits = (size_t)link.qam.axis_bits;
    const size_t bit_count = n * axis_bits;
    const double unit = link.spacing * link.spacing;
    double *ratios = new_result(call, bit_count, stack->problems);
    double *costs = temporary(stack->most_in_block * 2 * bit_count);

    while (next_block(call, stack)) {
        shift_to_levels(&link);
        /* A block has one clip on its costs, so that must be wide enough for its noisiest problem. */
        const double cost_clip =
            isinf(clip) ? clip
                        : clip * largest_in_block(variances, block) / unit * CLIP_MARGIN +
                              largest_sq_norm(block, m) * COST_MARGIN;
        finish_block(call, stack,
                     ilsq_box_costs_batch(call->ctx, m, n, block->count, block->a, m,
                                          block->a_stride, block->y, m, link.lower, link.upper,
                                          2 * axis_bits, link.qam.sets, cost_clip, costs,
                                          block->statuses));
        for (size_t k = 0; k < block->count; k++) {
            const size_t p = block->first + k;
            const double variance = variances.values[p * variances.step];
            if (variance <= 0) block->statuses[k] = ILSQ_ERROR_BAD_PARAMETER;
            if (!isfinite(variance)) block->statuses[k] = ILSQ_ERROR_NOT_FINITE;
            if (block->statuses[k] >= 0)
                write_ratios(&link, costs + k * 2 * bit_count, variance, clip,
                             ratios + p * bit_count);
        }
    }
    fill_unanswered(stack, ratios, bit_count, NAN);
    finish_stack(call, stack);
}

const Command MIMO_COMMANDS[] = {
    {"mimo_detect", detect, "H y order", 3, "labels scale " LIMITS},
    {"mimo_llr", llr, "H y order noise_variance", 4, "clip labels scale " LIMITS},
    {NULL, NULL, NULL, 0, NULL},
};
