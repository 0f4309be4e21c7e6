/* The tables of commands. */
#ifndef COMMANDS_H
#define COMMANDS_H

#include "call.h"

typedef struct {
    const char *name;
    void (*run)(Call *call);
    /* The names of the positional arguments, separated by spaces. Those after the first `required`
     * may be left out. */
    const char *arguments;
    int required;
    /* The names of the options that it accepts, separated by spaces. */
    const char *options;
} Command;

/* The options of every command that searches. */
#define LIMITS "node_limit time_limit"

/* Each list ends with a NULL name. */
extern const Command QUADRATIC_COMMANDS[], STANDARD_COMMANDS[], GNSS_COMMANDS[], MIMO_COMMANDS[];

#endif
