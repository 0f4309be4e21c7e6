/* Name/value options. Names and choices ignore case and underscores, and [] means the default. */
#ifndef OPTIONS_H
#define OPTIONS_H

#include "call.h"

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

#endif
