/* The bootloader jumps to the image's first word. Interrupts stay masked for ever, so there is one
 * stack and no vector table. */
        .syntax unified
        .arm
        .section .start, "ax"
        .global start
        .type   start, %function
start:
        msr     cpsr_c, #0xD3           @ supervisor mode, IRQ and FIQ masked
        ldr     sp, =stack_top

        ldr     r0, =data_start         @ the data, and the code that runs from RAM
        ldr     r1, =data_image
        ldr     r2, =data_size
        bl      memcpy

        ldr     r0, =bss_start
        mov     r1, #0
        ldr     r2, =bss_size
        bl      memset

        b       main
        .size   start, . - start
