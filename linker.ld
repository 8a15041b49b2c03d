/* The kernel is loaded at 1 MiB and runs in the top 2 GiB of every address space. */
OUTPUT_FORMAT(elf64-x86-64)
ENTRY(boot_entry)
KERNEL_BASE = 0xffffffff80000000;

PHDRS {
    boot PT_LOAD FLAGS(5);
    text PT_LOAD FLAGS(5);
    rodata PT_LOAD FLAGS(4);
    data PT_LOAD FLAGS(6);
}

SECTIONS {
    /* Runs before paging, so it is linked where it is loaded. */
    . = 1M;
    image_physical_start = .;
    .boot : { KEEP(*(.multiboot)) *(.boot) } :boot

    . = ALIGN(4K) + KERNEL_BASE;
    .text : AT(ADDR(.text) - KERNEL_BASE) {
        text_start = .;
        *(.text .text.*)
    } :text

    . = ALIGN(4K);
    .rodata : AT(ADDR(.rodata) - KERNEL_BASE) {
        rodata_start = .;
        *(.rodata .rodata.*)
        . = ALIGN(32);
        entries_start = .;
        KEEP(*(.entries))
        entries_end = .;
    } :rodata

    . = ALIGN(4K);
    .data : AT(ADDR(.data) - KERNEL_BASE) {
        data_start = .;
        *(.data .data.*)
    } :data
    .bss : AT(ADDR(.bss) - KERNEL_BASE) {
        *(.bss .bss.* COMMON)
        . = ALIGN(4K);
        data_end = .;
        . += 4K; /* left unmapped: the boot stack's guard page */
        boot_stack = .;
        . += 16K;
        boot_stack_top = .;
    } :data

    /DISCARD/ : { *(.note .note.* .comment .eh_frame) }
}

ASSERT(multiboot_headers_end - image_physical_start <= 4K,
       "boot loaders look for the Multiboot headers only in the file's first 8 KiB")
