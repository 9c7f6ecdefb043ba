/* The AT91SAM7S256's memory. worst_stack comes from stack.py. */
MEMORY
{
    /* The bootloader has the first 16 kB. */
    CODE (rx) : ORIGIN = 0x00104000, LENGTH = 175K
    /* FLASH_INTERNAL_SIZE: 62 kB of fonts, 1 kB of their records, 2 kB of settings. */
    STORE (r) : ORIGIN = 0x0012FC00, LENGTH = 65K
    RAM (rwx) : ORIGIN = 0x00200000, LENGTH = 64K
}

ENTRY(start)
internal_store = ORIGIN(STORE);

SECTIONS
{
    .text : {
        KEEP(*(.start))
        *(.text .text.* .glue_7 .glue_7t .v4_bx)
    } > CODE
    .rodata : { *(.rodata .rodata.*) . = ALIGN(4); } > CODE
    .ARM.exidx : { *(.ARM.exidx*) } > CODE

    .data : { *(.ramfunc .data .data.*) . = ALIGN(4); } > RAM AT > CODE
    data_start = ADDR(.data);
    data_image = LOADADDR(.data);
    data_size = SIZEOF(.data);

    .bss (NOLOAD) : { *(.bss .bss.* COMMON) . = ALIGN(4); } > RAM AT > RAM
    bss_start = ADDR(.bss);
    bss_size = SIZEOF(.bss);

    .noinit (NOLOAD) : { *(.noinit) } > RAM

    /* The stack starts at the top of RAM. This fails the link if its worst case has no room. */
    .stack (NOLOAD) : ALIGN(8) { stack_limit = .; . += worst_stack; } > RAM
    stack_top = ORIGIN(RAM) + LENGTH(RAM);
}
