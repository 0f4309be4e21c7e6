#include "options.h"
#include "arrays.h"
#include "errors.h"

#include <ctype.h>
#include <stdlib.h>

/* The originals have no limit, and no argument to pass one by. */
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

/* Whether `text` is the first word of `words`. */
int same_word(const char *text, const char *words) {
    for (;; text++, words++) {
        while (*text == '_') text++;
        while (*words == '_') words++;
        if (*words == ' ' || *words == '\0') return *text == '\0';
        if (tolower((unsigned char)*text) != tolower((unsigned char)*words)) return 0;
    }
}

/* The position of the text `value` among the space-separated `choices`. */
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

/* The last value given for `name`, or NULL. */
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

size_t count_option(const Call *call, const char *name, size_t absent) {
    uint64_t count = whole_number(number_option(call, name, (double)absent), name, 1);
    if (count > INT32_MAX) fail("tooLarge", "%s is too large.", name);
    return (size_t)count;
}

/* The choices are in the order of their ilsq_reduction and ilsq_search values. */
int reduction_option(const Call *call) {
    const mxArray *value = option(call, "reduction");
    return !value
               ? ILSQ_REDUCTION_DEFAULT
               : choice(value, "reduction",
                        "default none lambda mreduction minreduction preduction sorted_qr lll plll "
                        "effective_lll korkine_zolotareff vblast chang_han clll");
}

int search_option(const Call *call) {
    const mxArray *value = option(call, "search");
    return value ? choice(value, "search", "default schnorr_euchner pohst") : ILSQ_SEARCH_DEFAULT;
}

/* The interpreter is asked for the variable. Under MinGW, C's own getenv does not see what it set. */
static double drop_in_node_limit(void) {
    mxArray *name = mxCreateString("ILSQ_NODE_LIMIT"), *value;
    char text[MAX_NAME];
    mexCallMATLAB(1, &value, 1, &name, "getenv");
    if (mxIsEmpty(value)) return DROP_IN_NODE_LIMIT;
    read_text(value, "ILSQ_NODE_LIMIT", text);
    return atof(text);
}

static uint64_t node_limit(const Call *call) {
    const mxArray *given = option(call, "node_limit");
    if (call->is_drop_in && !given) return whole_number(drop_in_node_limit(), "ILSQ_NODE_LIMIT", 1);
    /* No search gets as far as a limit that rounding changes, and intmax is a way to say none. */
    if (given && is_wide_integer(given) && !mxIsComplex(given) && mxGetNumberOfElements(given) == 1)
        return whole_number(mxGetScalar(given), "node_limit", 1);
    return whole_number(number_option(call, "node_limit", ILSQ_DEFAULT_NODE_LIMIT), "node_limit", 1);
}

void apply_settings(Call *call) {
    check(call, ilsq_context_set_reduction(call->ctx, reduction_option(call)));
    check(call, ilsq_context_set_search(call->ctx, search_option(call)));
    check(call, ilsq_context_set_node_limit(call->ctx, node_limit(call)));
    check(call, ilsq_context_set_delta(call->ctx, number_option(call, "delta", 1)));
}
