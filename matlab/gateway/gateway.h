/* The MEX gateway: converts arguments, calls ilsq, and turns statuses into errors and warnings.
 *
 *   ilsq_mex('command', ...)                    from the package
 *   ilsq_mex({'command', 'name', ...}, ...)     from a drop-in, with its names for the arguments
 *
 * Raising an error unwinds, so none is raised while ilsq runs. The interpreter frees the arrays. */
#ifndef GATEWAY_H
#define GATEWAY_H

#include "ilsq.h"
#include "mex.h"

enum { MAX_ARGUMENTS = 7, MAX_RESULTS = 4, MAX_NAME = 48 };

typedef struct {
    const double *data;
    size_t rows, columns;
} Array;

typedef struct {
    ilsq_context *ctx;
    /* The positional arguments, NULL where left out, and their names. */
    const mxArray *arguments[MAX_ARGUMENTS];
    char names[MAX_ARGUMENTS][MAX_NAME];
    /* The name/value pairs after them. */
    const mxArray **options;
    int option_count;
    int is_drop_in;
    /* What an error about the matrix as a whole is blamed on. */
    const char *matrix_name;
    mxArray *results[MAX_RESULTS];
    int result_count;
} Call;

typedef struct {
    const char *name;
    void (*run)(Call *call);
    /* Names separated by spaces. The arguments after the first `required` may be left out. */
    const char *arguments;
    int required;
    const char *options;
} Command;

/* Each list ends with a NULL name. */
extern const Command QUADRATIC_COMMANDS[], STANDARD_COMMANDS[], GNSS_COMMANDS[];

/* arrays.c: any real numeric class, full or sparse, becomes full doubles. */
enum { ANY_SIZE = 0 };
Array any_matrix(const mxArray *value, const char *name);
const double *any_vector(const mxArray *value, const char *name, size_t len);
const double *bounds(const mxArray *value, const char *name, size_t len, double absent);
double any_scalar(const mxArray *value, const char *name);
uint64_t whole_number(double value, const char *name, double least);
Array matrix(Call *call, int position, size_t rows, size_t columns);
Array square(Call *call, int position, size_t n);
Array covariance(Call *call, int position, size_t n);
const double *vector(Call *call, int position, size_t len);
double scalar(Call *call, int position);
int is_given(const mxArray *value);

/* options.c: names and choices ignore case and underscores, and [] means the default. */
int is_text(const mxArray *value);
void read_text(const mxArray *value, const char *name, char *text);
int same_word(const char *a, const char *b);
int choice(const mxArray *value, const char *name, const char *choices);
void check_options(const Call *call, const char *allowed);
const mxArray *option(const Call *call, const char *name);
double number_option(const Call *call, const char *name, double absent);
size_t count_option(const Call *call, const char *name, size_t absent);
int reduction_option(const Call *call);
int search_option(const Call *call);
void apply_settings(Call *call);

/* results.c */
void fail(const char *cause, const char *format, ...);
void check(const Call *call, ilsq_status status);
double *new_result(Call *call, size_t rows, size_t columns);
mxArray *new_record(Call *call);
double *new_field(mxArray *record, const char *name, size_t rows, size_t columns);
void set_text_field(mxArray *record, const char *name, const char *text);

/* Adds the results x and sq_norms. */
typedef struct {
    size_t count;
    double *x, *sq_norms;
    int first_result;
} Points;
Points new_points(Call *call, size_t n, size_t count);
/* As many as the option 'count' asks for. */
Points best_points(Call *call, size_t n);
/* Checks the status, trims the points to those found, and adds the record `info`. */
mxArray *finish_points(Call *call, Points points, ilsq_status status);
void finish_record(const Call *call, mxArray *record, ilsq_status status);

#endif
