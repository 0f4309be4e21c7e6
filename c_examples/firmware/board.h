/* What the example needs of the machine that it runs on. */
#ifndef BOARD_H
#define BOARD_H

#include <stddef.h>
#include <stdint.h>

void board_print(const char *text);

/* The deepest that the stack has gone below the caller of board_mark_stack(), in bytes. */
void board_mark_stack(void);
size_t board_stack_used(void);

/* The instructions executed so far, modulo 2^32. */
uint32_t board_instructions(void);

#endif
