/* The emulated board has more memory. These are a wearable's limits, so an image that is too large fails to link. */
MEMORY
{
    FLASH (rx) : ORIGIN = 0x00000000, LENGTH = 256K
    RAM (rw)   : ORIGIN = 0x20000000, LENGTH = 64K
}

ENTRY(reset)

SECTIONS
{
    .text : { KEEP(*(.vectors)) *(.text*) *(.rodata*) } > FLASH
    .ARM.exidx : { *(.ARM.exidx*) } > FLASH

    /* First in RAM, so that an overflow faults. */
    .stack (NOLOAD) : { *(.stack) } > RAM
    .data : { data_start = .; *(.data*) } > RAM AT > FLASH
    .bss : { bss_start = .; *(.bss*) *(COMMON) } > RAM
    end = .;

    data_image = LOADADDR(.data);
    data_bytes = SIZEOF(.data);
    bss_bytes = SIZEOF(.bss);
}
