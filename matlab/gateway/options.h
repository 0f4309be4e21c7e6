/* Name/value options. Names and choices ignore case and underscores, and [] means the default. */
#ifndef OPTIONS_H
#define OPTIONS_H

#include "call.h"

int is_text(const mxArray *value);
/* Copies a char row or a string into `text`, which holds MAX_NAME characters. */
void read_text(const mxArray *value, const char *name, char *text);
/* The position of the text `value` among the space-separated `choices`. */
int choice(const mxArray *value, const char *name, const char *choices);
/* The C enumerator that the text `value` names. `enum_name` is as in ilsq_enumerator_name(). */
int enumerator(const mxArray *value, const char *name, const char *enum_name);

/* Refuses an option that has no value, or is not among the space-separated names `allowed`. */
void check_options(const Call *call, const char *allowed);
/* The last value given for `name`, or NULL if there is none or it is []. */
const mxArray *option(const Call *call, const char *name);
/* These two return `absent` for an option that is not given. A count is a positive integer. */
double number_option(const Call *call, const char *name, double absent);
size_t count_option(const Call *call, const char *name, size_t absent);
/* number_option() for a limit or a seed. It may be any 64-bit integer, such as intmax for no limit. */
double rounded_option(const Call *call, const char *name, double absent);
/* enumerator() for an option that has the name of its enum, such as 'reduction'. If it is not given
 * the result is 0, which is the default of each such enum. */
int enumerator_option(const Call *call, const char *name);
/* Gives the context the reduction, search, delta and limits of the options. The time limit counts
 * from here. */
void apply_settings(Call *call);
int is_out_of_time(const Call *call);

#endif
