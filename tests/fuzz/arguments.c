/* Sizes, settings and buffers from the fuzzer's bytes. */
#include "harness.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

size_t m, n, p, count, extra;
int tame;

enum { LARGEST = 40, MAX_BUFFERS = 24 };

static const uint8_t *bytes, *bytes_end;
static unsigned style;
static double scale;
static ilsq_context *context;
static void *context_memory;
static struct {
    char *data, *before;
    size_t size;
    int writable;
} buffers[MAX_BUFFERS];
static int buffer_count;

void require(int condition, const char *promise) {
    if (condition) return;
    fprintf(stderr, "broken promise: %s\n", promise);
    abort();
}

unsigned next_byte(void) { return bytes < bytes_end ? *bytes++ : 0; }

static int rarely(void) { return next_byte() >= 251; }

static double special(void) {
    static const double values[] = {NAN,
                                    INFINITY,
                                    0,
                                    DBL_MIN,
                                    DBL_MAX,
                                    5e-324,
                                    1e-300,
                                    1e300,
                                    1e-150,
                                    1e150,
                                    9007199254740992.0,
                                    9007199254740991.0,
                                    4503599627370495.5,
                                    1e12,
                                    1e-9,
                                    0.5};
    unsigned choice = next_byte();
    tame = 0;
    return choice & 16 ? -values[choice % 16] : values[choice % 16];
}

/* Small integers and halves make ties; the third style makes ordinary reals. */
static double ordinary(void) {
    int value = (int)next_byte() - 128;
    return style == 0 ? value % 4 : style == 1 ? value % 9 / 2.0 : value / 23.7;
}

double parameter(void) {
    return next_byte() >= 230 ? special() : next_byte() / (next_byte() % 2 ? 255.0 : 16.0);
}

static size_t size_from(size_t usual) {
    static const size_t odd[] = {0, SIZE_MAX, SIZE_MAX / 8, SIZE_MAX / 2 + 1};
    return rarely() ? odd[next_byte() % 4] : usual;
}

static int32_t stop_if_told(void *user, uint64_t nodes, double best_sq_norm) {
    require(nodes < UINT64_MAX / 2 && best_sq_norm >= 0, "progress makes sense");
    return user != NULL;
}

ilsq_context *begin_call(const uint8_t *data, size_t size) {
    bytes = data;
    bytes_end = data + size;
    tame = 1;
    n = size_from(1 + next_byte() % (next_byte() < 190 ? 3 : LARGEST - 8));
    m = size_from(n + next_byte() % 4 - rarely());
    p = size_from(next_byte() % 3);
    count = size_from(1 + next_byte() % 5);
    extra = rarely() ? SIZE_MAX / (1 + next_byte() % 4) : next_byte() % 3;
    style = next_byte() % 3;
    scale = next_byte() < 220 ? 1 : ldexp(1, 4 * ((int)next_byte() - 128));
    tame = scale == 1;

    const size_t needed = ilsq_context_size(ILSQ_WORKLOAD_ALL, m > p ? m : p, n + p, count);
    const unsigned home = next_byte(), offset = home / 4 % 32;
    context = context_memory = NULL;
    if (home % 4 == 0 && needed > 0 && needed < 10000000) {
        context_memory = malloc(offset + needed);
        require(ilsq_context_init((char *)context_memory + offset, needed, &context) == ILSQ_OK,
                "init");
    } else if (home % 4 != 1 || n > 3 || scale != 1) {
        require(ilsq_context_create(0, &context) == ILSQ_OK, "create");
    }
    if (next_byte() % 2) ilsq_context_set_reduction(context, (int32_t)(next_byte() % 16) - 1);
    if (next_byte() % 2) ilsq_context_set_search(context, (int32_t)(next_byte() % 4));
    if (next_byte() % 4 == 3) ilsq_context_set_delta(context, parameter());
    if (next_byte() % 4 == 3) ilsq_context_set_failure_rate(context, parameter());
    if (next_byte() % 4 == 3) ilsq_context_set_min_ratio(context, parameter());
    if (next_byte() % 2) ilsq_context_set_progress(context, stop_if_told, style ? &tame : NULL);
    ilsq_context_set_min_fixed(context, next_byte() % 5);
    const int32_t switches = (int32_t)next_byte();
    ilsq_context_set_portable(context, switches & 1);
    ilsq_context_set_combination_fallback(context, switches & 2);
    ilsq_context_set_node_limit(context, next_byte() < 200 ? 30000 : 1 + next_byte());
    require(ilsq_context_reduction(context) <= ILSQ_REDUCTION_CLLL &&
                ilsq_context_search(context) <= ILSQ_SEARCH_POHST &&
                ilsq_context_node_limit(context) > 0 && ilsq_context_portable(context) <= 1 &&
                ilsq_context_delta(context) > 0.25 && ilsq_context_delta(context) <= 1 &&
                ilsq_context_failure_rate(context) > 0 && ilsq_context_min_ratio(context) >= 1 &&
                ilsq_context_min_fixed(context) > 0 &&
                ilsq_context_combination_fallback(context) <= 1,
            "no setting leaves its range");
    return context;
}

/* Sizes that ilsq must refuse get no memory behind them, so that any access is caught. */
static int fits(size_t rows, size_t columns, size_t padding) {
    return rows <= LARGEST && columns <= LARGEST && (padding < 3 || columns == 1);
}

static void *buffer(size_t rows, size_t columns, size_t padding, int writable) {
    if (rarely() && next_byte() % 2) return NULL;
    const int usable = fits(rows, columns, padding) && columns > 0;
    const size_t size = usable ? ((columns - 1) * (rows + padding) + rows) * sizeof(double) : 0;
    require(buffer_count < MAX_BUFFERS, "enough buffers");
    buffers[buffer_count].data = memset(malloc(size), 0xFF, size);
    buffers[buffer_count].before = memset(malloc(size), 0xFF, size);
    buffers[buffer_count].size = size;
    buffers[buffer_count].writable = writable;
    return buffers[buffer_count++].data;
}

static void *remember(void *data) {
    if (data) memcpy(buffers[buffer_count - 1].before, data, buffers[buffer_count - 1].size);
    return data;
}

static void fill_covariance(double *w, size_t order, size_t stride) {
    static double root[LARGEST][LARGEST];
    const double ridge = next_byte() % 4 ? 1 : 0;
    tame &= ridge > 0;
    for (size_t i = 0; i < order; i++) {
        for (size_t k = 0; k < order; k++) root[i][k] = ordinary();
        for (size_t j = 0; j <= i; j++) {
            double sum = i == j ? ridge : 0;
            for (size_t k = 0; k < order; k++) sum += root[i][k] * root[j][k];
            w[i + j * stride] = sum * scale / 64;
        }
    }
}

static double *input(Kind kind, size_t rows, size_t columns, size_t padding) {
    double *data = buffer(rows, columns, padding, 0);
    if (!data || rows == 0 || buffers[buffer_count - 1].size == 0) return data;
    const size_t stride = rows + padding;
    if (kind == COVARIANCE) fill_covariance(data, rows, stride);
    for (size_t j = 0; j < columns && kind != COVARIANCE; j++)
        for (size_t i = 0; i < rows; i++) {
            const double x = ordinary();
            data[i + j * stride] = kind == INTEGERS       ? round(x)
                                   : kind == POSITIVE     ? (fabs(x) + 0.25) * scale
                                   : kind == LOWER_BOUNDS ? 0.5 - fabs(x)
                                   : kind == UPPER_BOUNDS ? fabs(x)
                                                          : x * scale;
        }
    while (next_byte() >= 235)
        data[next_byte() % rows + next_byte() % columns * stride] = special();
    return remember(data);
}

double *matrix(Kind kind, size_t rows, size_t columns) { return input(kind, rows, columns, extra); }
double *vector(Kind kind, size_t len) { return input(kind, len, 1, 0); }
void *output(size_t rows, size_t columns) { return buffer(rows, columns, extra, 1); }
void *list_output(size_t rows, size_t columns) { return buffer(rows, columns, 0, 1); }

double *in_place(double *data) {
    for (int k = 0; k < buffer_count; k++) buffers[k].writable |= buffers[k].data == (char *)data;
    return data;
}

const size_t *block_sizes(size_t len) {
    size_t *sizes = buffer(len, 1, 0, 0);
    for (size_t k = 0; sizes && fits(len, 1, 0) && k < len; k++)
        sizes[k] = size_from(1 + next_byte() % 3);
    return remember(sizes);
}

void end_call(int status) {
    require(status != ILSQ_ERROR_INTERNAL && ilsq_enumerator_name("status", status), "a known status");
    const double probability = ilsq_context_probability(context);
    require(isnan(probability) == isnan(ilsq_context_variance_factor(context)) &&
                !(probability < 0 || probability > 1 || ilsq_context_variance_factor(context) < 1),
            "a probability comes with a variance factor");
    require(status != ILSQ_ERROR_SCRATCH_TOO_SMALL, "the advertised size suffices");
    require(*ilsq_status_text(status) && ilsq_context_error_argument(context), "texts exist");
    require(status < 0 || ilsq_context_error_index(context) == -1, "only errors name an index");
    require(status >= 0 || ilsq_context_found(context) == 0, "errors return no points");
    require(context || (ilsq_context_nodes(context) | ilsq_context_swaps(context)) == 0,
            "NULL has no report");
    while (buffer_count-- > 0) {
        const int unchanged = !memcmp(buffers[buffer_count].data, buffers[buffer_count].before,
                                      buffers[buffer_count].size);
        require(unchanged || (status >= 0 && buffers[buffer_count].writable),
                "inputs, and outputs after an error, are untouched");
        free(buffers[buffer_count].data);
        free(buffers[buffer_count].before);
    }
    buffer_count = 0;
    ilsq_context_free(context);
    free(context_memory);
}
