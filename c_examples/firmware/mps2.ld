/* Arm's MPS2 board, cut down to 256 KiB of flash, RAM_BYTES of data and 4 KiB of stack. */
MEMORY {
    FLASH (rx) : ORIGIN = 0x00000000, LENGTH = 256K
    RAM (rw) : ORIGIN = 0x20000000, LENGTH = 4M
}
ENTRY(reset)

SECTIONS {
    .vectors : { KEEP(*(.vectors)) } > FLASH
    /* Apart, so that arm-none-eabi-size -A shows what ilsq takes. */
    .ilsq : { *libilsq.a:*(.text .text.* .rodata .rodata.*) } > FLASH
    .text : { *(.text .text.* .rodata .rodata.*) } > FLASH
    .data : ALIGN(4) { data_start = .; *(.data .data.*) . = ALIGN(4); data_end = .; } > RAM AT > FLASH
    .bss : { *(.bss .bss.* COMMON) . = ALIGN(4); bss_end = .; } > RAM
    /DISCARD/ : { *(.ARM.exidx* .ARM.extab*) }
}
data_image = LOADADDR(.data);
stack_top = ORIGIN(RAM) + RAM_BYTES + 4K;
ASSERT(bss_end <= ORIGIN(RAM) + RAM_BYTES, "the data does not fit in RAM_BYTES")
