/* The MEX gateway's entry point: finds the command, sorts its arguments, and hands back its results.
 *
 *   ilsq_mex('command', ...)                    from the package
 *   ilsq_mex({'command', 'name', ...}, ...)     from a drop-in
 *
 * A drop-in is a function of matlab/compat that replaces one of another toolbox. It passes that
 * toolbox's names for the arguments, so that error messages use the names that its caller knows. */
#include "commands.h"
#include "errors.h"
#include "options.h"

#include <stdio.h>
#include <string.h>

/* Each call makes its own context. Raising an error skips the code that frees it, so it is kept
 * here, where the next call or the interpreter's exit can free it. */
static ilsq_context *context;

static void free_context(void) {
    ilsq_context_free(context);
    context = NULL;
}

static const Command *find_command(const mxArray *name) {
    const Command *lists[] = {QUADRATIC_COMMANDS, STANDARD_COMMANDS, GNSS_COMMANDS, MIMO_COMMANDS};
    char text[MAX_NAME];
    read_text(name, "the command", text);
    for (size_t list = 0; list < sizeof lists / sizeof *lists; list++)
        for (const Command *command = lists[list]; command->name; command++)
            if (strcmp(command->name, text) == 0) return command;
    fail("badParameter", "There is no command '%s'.", text);
    return NULL;
}

/* Fills call->names from the command's table. The names in a drop-in's cell `own_names`, which
 * follow the command there, replace the first of them. Returns the number of positions. */
static int name_arguments(Call *call, const Command *command, const mxArray *own_names) {
    int count = 0, length;
    for (const char *rest = command->arguments;
         count < MAX_ARGUMENTS && sscanf(rest, "%47s%n", call->names[count], &length) == 1;
         rest += length) {
        if (own_names && (size_t)count + 1 < mxGetNumberOfElements(own_names))
            read_text(mxGetCell(own_names, count + 1), "a name", call->names[count]);
        count++;
    }
    return count;
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
    Call call;
    memset(&call, 0, sizeof call);
    if (nrhs < 1 || mxIsEmpty(prhs[0])) fail("arguments", "A command is needed.");
    call.wanted_results = nlhs;
    call.is_drop_in = mxIsCell(prhs[0]);
    const Command *command = find_command(call.is_drop_in ? mxGetCell(prhs[0], 0) : prhs[0]);
    const int positions = name_arguments(&call, command, call.is_drop_in ? prhs[0] : NULL);

    /* Text in the place of an optional argument starts the options. */
    int given = 0;
    for (; given < positions && given + 1 < nrhs; given++) {
        if (given >= command->required && is_text(prhs[given + 1])) break;
        call.arguments[given] = prhs[given + 1];
    }
    if (given < command->required) fail("arguments", "%s is missing.", call.names[given]);
    call.options = prhs + 1 + given;
    call.option_count = nrhs - 1 - given;
    check_options(&call, command->options);

    mexAtExit(free_context);
    free_context();
    check(&call, ilsq_context_create(0, &context));
    call.ctx = context;
    apply_settings(&call);
    command->run(&call);
    free_context();

    if (nlhs > call.result_count)
        fail("arguments", "%s has only %d outputs.", command->name, call.result_count);
    for (int k = 0; k < nlhs || k == 0; k++) plhs[k] = call.results[k];
}
