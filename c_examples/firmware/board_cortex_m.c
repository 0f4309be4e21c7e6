/* Start-up for a Cortex-M with a floating-point unit, with output and exit through semihosting. */
#include "board.h"

#include <stdint.h>

extern uint32_t data_image[], data_start[], data_end[], bss_end[], stack_top[];
int main(void);
void reset(void);

enum { WRITE_TEXT = 0x04, EXIT = 0x18, EXIT_SUCCEEDED = 0x20026, EXIT_FAILED = 0x20023 };
static const uint32_t UNUSED = 0xA5C3E187;
static volatile uint32_t *marked;

static void semihost(uint32_t operation, uintptr_t argument) {
    __asm volatile("mov r0, %0\n mov r1, %1\n bkpt 0xAB" ::"r"(operation), "r"(argument)
                   : "r0", "r1", "memory");
}

void board_print(const char *text) { semihost(WRITE_TEXT, (uintptr_t)text); }

void board_mark_stack(void) {
    __asm volatile("mov %0, sp" : "=r"(marked));
    for (volatile uint32_t *word = bss_end; word < marked; word++) *word = UNUSED;
}

size_t board_stack_used(void) {
    volatile uint32_t *word = bss_end;
    while (word < marked && *word == UNUSED) word++;
    return (size_t)(marked - word) * sizeof *word;
}

/* The MPS2 board's counter ticks every 40 ns, and with -icount shift=0 QEMU gives each instruction
 * 1 ns. On real hardware this would be a time. */
uint32_t board_instructions(void) { return 40 * *(volatile uint32_t *)0x40028018; }

static void fault(void) { semihost(EXIT, EXIT_FAILED); }

void reset(void) {
    /* Grant access to the floating-point unit before any code can use it. */
    *(volatile uint32_t *)0xE000ED88 |= 0xFu << 20;
    __asm volatile("dsb\n isb");
    for (volatile uint32_t *word = data_start; word < bss_end; word++)
        *word = word < data_end ? data_image[word - data_start] : 0;
    semihost(EXIT, main() == 0 ? EXIT_SUCCEEDED : EXIT_FAILED);
}

static const struct {
    uint32_t *stack;
    void (*handlers[3])(void);
} vectors __attribute__((section(".vectors"), used)) = {stack_top, {reset, fault, fault}};
