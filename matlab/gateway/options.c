#include "options.h"
#include "arrays.h"
#include "clock.h"
#include "errors.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The toolboxes that the drop-ins replace have no node limit, and no argument that could set one. So
 * the drop-ins get a high limit, which the environment variable ILSQ_NODE_LIMIT overrides. */
static const double DROP_IN_NODE_LIMIT = 1e10;

int is_text(const mxArray *value) { return mxIsChar(value) || mxIsClass(value, "string"); }

void read_text(const mxArray *value, const char *name, char *text) {
    if (!value || !is_text(value)) fail("badParameter", "%s must be text.", name);
    if (!mxIsChar(value)) {
        mxArray *input = (mxArray *)value, *characters;
        mexCallMATLAB(1, &characters, 1, &input, "char");
        value = characters;
    }
    if (mxGetM(value) > 1 || mxGetString(value, text, MAX_NAME))
        fail("badParameter", "%s must be one short line of text.", name);
}

/* Whether `text` is the first of the space-separated `words`, ignoring case and underscores. */
static int same_word(const char *text, const char *words) {
    for (;; text++, words++) {
        while (*text == '_') text++;
        while (*words == '_') words++;
        if (*words == ' ' || *words == '\0') return *text == '\0';
        if (tolower((unsigned char)*text) != tolower((unsigned char)*words)) return 0;
    }
}

int choice(const mxArray *value, const char *name, const char *choices) {
    char text[MAX_NAME];
    read_text(value, name, text);
    const char *word = choices;
    for (int position = 0; *word; position++) {
        if (same_word(text, word)) return position;
        while (*word && *word++ != ' ') continue;
    }
    fail("badParameter", "%s cannot be '%s'. The choices are: %s.", name, text,
         *choices ? choices : "none");
    return 0;
}

void check_options(const Call *call, const char *allowed) {
    for (int k = 0; k < call->option_count; k += 2)
        choice(call->options[k], "An option's name", allowed);
    if (call->option_count % 2) fail("arguments", "The last option has no value.");
}

const mxArray *option(const Call *call, const char *name) {
    for (int k = call->option_count - 2; k >= 0; k -= 2) {
        char text[MAX_NAME];
        read_text(call->options[k], "An option's name", text);
        if (same_word(text, name))
            return is_given(call->options[k + 1]) ? call->options[k + 1] : NULL;
    }
    return NULL;
}

double number_option(const Call *call, const char *name, double absent) {
    const mxArray *value = option(call, name);
    return value ? any_scalar(value, name) : absent;
}

double rounded_option(const Call *call, const char *name, double absent) {
    const mxArray *value = option(call, name);
    return value ? any_scalar(rounded(value), name) : absent;
}

size_t count_option(const Call *call, const char *name, size_t absent) {
    uint64_t count = whole_number(number_option(call, name, (double)absent), name, 1);
    if (count > INT32_MAX) fail("tooLarge", "%s is too large.", name);
    return (size_t)count;
}

int enumerator(const mxArray *value, const char *name, const char *enum_name) {
    char choices[400] = "";
    const char *word;
    for (int k = 0; (word = ilsq_enumerator_name(enum_name, k)); k++) {
        const size_t used = strlen(choices);
        snprintf(choices + used, sizeof choices - used, "%s%s", k ? " " : "", word);
    }
    return choice(value, name, choices);
}

int enumerator_option(const Call *call, const char *name) {
    const mxArray *value = option(call, name);
    return value ? enumerator(value, name, name) : 0;
}

/* This calls the interpreter's getenv, because under MinGW C's own does not see what the
 * interpreter's setenv has set. */
static double drop_in_node_limit(void) {
    mxArray *name = mxCreateString("ILSQ_NODE_LIMIT"), *value;
    char text[MAX_NAME];
    mexCallMATLAB(1, &value, 1, &name, "getenv");
    if (mxIsEmpty(value)) return DROP_IN_NODE_LIMIT;
    read_text(value, "ILSQ_NODE_LIMIT", text);
    return atof(text);
}

static uint64_t node_limit(const Call *call) {
    if (call->is_drop_in && !option(call, "node_limit"))
        return whole_number(drop_in_node_limit(), "ILSQ_NODE_LIMIT", 1);
    return whole_number(rounded_option(call, "node_limit", ILSQ_DEFAULT_NODE_LIMIT), "node_limit", 1);
}

int is_out_of_time(const Call *call) { return clock_seconds() >= call->deadline; }

static int32_t stop_at_deadline(void *call, uint64_t nodes, double best_sq_norm) {
    (void)nodes;
    (void)best_sq_norm;
    return is_out_of_time(call);
}

static void apply_time_limit(Call *call) {
    const double seconds = number_option(call, "time_limit", INFINITY);
    if (seconds <= 0) fail("badParameter", "time_limit must be a positive number of seconds.");
    call->deadline = INFINITY;
    if (isinf(seconds)) return;
    call->deadline = clock_seconds() + seconds;
    check(call, ilsq_context_set_progress(call->ctx, stop_at_deadline, call));
}

void apply_settings(Call *call) {
    apply_time_limit(call);
    check(call, ilsq_context_set_reduction(call->ctx, enumerator_option(call, "reduction")));
    check(call, ilsq_context_set_search(call->ctx, enumerator_option(call, "search")));
    check(call, ilsq_context_set_node_limit(call->ctx, node_limit(call)));
    check(call, ilsq_context_set_delta(call->ctx, number_option(call, "delta", 1)));
}
