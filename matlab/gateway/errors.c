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

const char *status_name(ilsq_status status) {
    switch (status) {
    case ILSQ_OK: return "ok";
    case ILSQ_NODE_LIMIT: return "nodeLimit";
    case ILSQ_FEWER_POINTS: return "fewerPoints";
    case ILSQ_MORE_POINTS: return "morePoints";
    case ILSQ_PRECISION_LOST: return "precisionLost";
    case ILSQ_COVARIANCE_REPAIRED: return "covarianceRepaired";
    case ILSQ_ERROR_BAD_DIMENSION: return "size";
    case ILSQ_ERROR_SIZE_OVERFLOW:
    case ILSQ_ERROR_TOO_LARGE: return "tooLarge";
    case ILSQ_ERROR_OUT_OF_MEMORY: return "outOfMemory";
    case ILSQ_ERROR_NOT_FINITE: return "notFinite";
    case ILSQ_ERROR_NOT_INTEGER: return "notInteger";
    case ILSQ_ERROR_NOT_POSITIVE_DEFINITE: return "notPositiveDefinite";
    case ILSQ_ERROR_RANK_DEFICIENT: return "rankDeficient";
    case ILSQ_ERROR_UNDERDETERMINED: return "underdetermined";
    case ILSQ_ERROR_EMPTY_BOX: return "emptyBox";
    case ILSQ_ERROR_BAD_RADIUS:
    case ILSQ_ERROR_BAD_PARAMETER: return "badParameter";
    case ILSQ_ERROR_UNSUPPORTED: return "unsupported";
    case ILSQ_ERROR_NOT_REPRESENTABLE: return "notRepresentable";
    default: return "internal";
    }
}

void check(const Call *call, ilsq_status status) {
    if (status == ILSQ_NODE_LIMIT)
        mexWarnMsgIdAndTxt("ilsq:nodeLimit", "%s",
                           call->is_drop_in
                               ? "The node limit was reached, so the result is only the best "
                                 "so far. Raise it with setenv('ILSQ_NODE_LIMIT', '1e12')."
                               : "The node limit was reached, so the result is only the best "
                                 "so far. Raise it with the option 'node_limit'.");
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
    const int64_t index = ilsq_context_error_index(call->ctx);
    if (index >= 0)
        fail(status_name(status), "%s: %s (at index %.0f).", name, text, (double)index + 1);
    fail(status_name(status), "%s: %s.", name, text);
}
