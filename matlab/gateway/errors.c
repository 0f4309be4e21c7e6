#include "errors.h"

#include <stdarg.h>
#include <stdio.h>

void fail(const char *cause, const char *format, ...) {
    char identifier[MAX_NAME], message[512];
    va_list values;
    va_start(values, format);
    vsnprintf(message, sizeof message, format, values);
    va_end(values);
    snprintf(identifier, sizeof identifier, "ilsq:%s", cause);
    mexErrMsgIdAndTxt(identifier, "%s", message);
}

const char *status_name(ilsq_status status, char name[MAX_NAME]) {
    /* These share the identifier that the gateway's own checks raise for the same fault. */
    if (status == ILSQ_ERROR_BAD_DIMENSION) return "size";
    if (status == ILSQ_ERROR_SIZE_OVERFLOW) status = ILSQ_ERROR_TOO_LARGE;
    if (status == ILSQ_ERROR_BAD_RADIUS) status = ILSQ_ERROR_BAD_PARAMETER;

    /* Drops each underscore, and capitalizes the letter after it. */
    char *end = name;
    for (const char *letter = ilsq_enumerator_name("status", status); *letter; letter++)
        *end++ = *letter == '_' ? (char)(*++letter - 'a' + 'A') : *letter;
    *end = '\0';
    return name;
}

void check(const Call *call, ilsq_status status) {
    if (status == ILSQ_NODE_LIMIT)
        mexWarnMsgIdAndTxt("ilsq:nodeLimit", "%s",
                           call->is_drop_in
                               ? "The node limit was reached, so the result is only the best "
                                 "so far. Raise it with setenv('ILSQ_NODE_LIMIT', '1e12')."
                               : "The node limit was reached, so the result is only the best "
                                 "so far. Raise it with the option 'node_limit'.");
    if (status == ILSQ_STOPPED)
        mexWarnMsgIdAndTxt("ilsq:stopped", "%s",
                           "The time limit was reached, so the result is only the best so far. "
                           "Raise it with the option 'time_limit'.");
    if (status == ILSQ_PRECISION_LOST)
        mexWarnMsgIdAndTxt("ilsq:precisionLost", "%s",
                           "Precision was lost; do not trust the result.");
    if (status == ILSQ_MORE_POINTS)
        mexWarnMsgIdAndTxt("ilsq:morePoints", "%s",
                           "Only the nearest points are listed. Raise the option 'capacity'.");
    if (status >= 0) return;

    const char *name = ilsq_context_error_argument(call->ctx), *text = ilsq_status_text(status);
    if (status == ILSQ_ERROR_EMPTY_BOX) name = "The lower and upper bounds";
    if (!*name) name = call->matrix_name ? call->matrix_name : "ilsq";
    int64_t index = ilsq_context_error_index(call->ctx);
    /* The gateway has checked the entries, so this counts unknowns, of which a real form has two for
     * each of the caller's. */
    if (call->is_complex && index > 0) index /= 2;
    char buffer[MAX_NAME];
    const char *cause = status_name(status, buffer);
    if (index >= 0) fail(cause, "%s: %s (at index %.0f).", name, text, (double)index + 1);
    fail(cause, "%s: %s.", name, text);
}
