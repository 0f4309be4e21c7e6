/* Errors and warnings. Raising an error jumps back to the interpreter and never returns, so none may
 * be raised from inside a call of the library. */
#ifndef ERRORS_H
#define ERRORS_H

#include "call.h"

/* Raises the error ilsq:`cause`. */
void fail(const char *cause, const char *format, ...);
/* Raises the error or the warning that a status stands for, if any. */
void check(const Call *call, ilsq_status status);
/* The status in camel case, such as "nodeLimit". The result may point into `name`. */
const char *status_name(ilsq_status status, char name[MAX_NAME]);

#endif
