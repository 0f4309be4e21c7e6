/* Errors and warnings. Raising an error unwinds, so none may be raised while ilsq runs. */
#ifndef ERRORS_H
#define ERRORS_H

#include "call.h"

/* Raises the error ilsq:`cause`. */
void fail(const char *cause, const char *format, ...);
/* Raises the error or the warning that a status stands for, if any. */
void check(const Call *call, ilsq_status status);
const char *status_name(ilsq_status status);

#endif
