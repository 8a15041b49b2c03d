; The headers by which boot loaders know the image: Multiboot 1 for QEMU's loader, 2 for GRUB.

MAGIC_1         equ 0x1badb002
ALIGN_AND_MAP   equ 3                   ; modules on page boundaries; give us the memory map
MAGIC_2         equ 0xe85250d6

global multiboot_headers_end

section .multiboot progbits alloc noexec nowrite align=8
    dd MAGIC_1, ALIGN_AND_MAP, -(MAGIC_1 + ALIGN_AND_MAP)

align 8, db 0
header_2:
    dd MAGIC_2, 0, .end - header_2, 0x100000000 - (MAGIC_2 + .end - header_2)
    dw 6, 0                             ; tag: modules on page boundaries
    dd 8
    dw 5, 1                             ; tag, optional: a frame buffer
    dd 20, 800, 600, 32
align 8, db 0
    dw 0, 0                             ; tag: the end
    dd 8
.end:
multiboot_headers_end:
