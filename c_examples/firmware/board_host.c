/* The host as a board, for comparing results. It does not measure the stack. */
#include "board.h"

#include <stdio.h>

void board_print(const char *text) { fputs(text, stdout); }
void board_mark_stack(void) {}
size_t board_stack_used(void) { return 0; }
