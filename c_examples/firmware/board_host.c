/* The host as a board, for comparing results. It measures neither stack nor instructions. */
#include "board.h"

#include <stdio.h>

void board_print(const char *text) { fputs(text, stdout); }
void board_mark_stack(void) {}
size_t board_stack_used(void) { return 0; }
uint32_t board_instructions(void) { return 0; }
