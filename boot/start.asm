; From the boot loader's 32-bit mode, and from the other CPUs' 16-bit mode, to long mode and C.

KERNEL_BASE     equ 0xffffffff80000000
TRAMPOLINE      equ 0x8000              ; where arch/smp.c copies the 16-bit code
TABLE           equ 0x03                ; present, writable
LARGE_PAGE      equ 0x83
UNCACHED        equ 0x18
APICS           equ 0xfec00000          ; from here up there are only devices
LOG_PORT        equ 0x2f8
CODE_64         equ 0x08
DATA            equ 0x10
CODE_32         equ 0x18
%define physical(symbol) (symbol - KERNEL_BASE)

global boot_entry, trampoline_start, trampoline_end
extern kernel_main, kernel_main_secondary, boot_stack_top

section .boot progbits alloc exec nowrite align=16
bits 32
boot_entry:
    cli
    cld
    mov edi, eax                        ; kernel_main's arguments: the loader's magic number
    mov esi, ebx                        ; and the address of its information

    ; 1. Does the CPU have long mode and no-execute pages?
    mov eax, 0x80000000
    cpuid
    cmp eax, 0x80000001
    jb unfit_cpu
    mov eax, 0x80000001
    cpuid
    not edx
    test edx, 1 << 29 | 1 << 20
    jnz unfit_cpu

    ; 2. Map the first 4 GiB at 0 and at the direct map, and the first GiB at KERNEL_BASE.
    ;    mem/kernel_space.c replaces these tables by ones with proper permissions.
    xor ecx, ecx
.large_page:
    mov eax, ecx
    shl eax, 21
    or eax, LARGE_PAGE
    cmp eax, APICS
    jb .cached
    or eax, UNCACHED
.cached:
    mov [physical(directories) + ecx * 8], eax
    inc ecx
    cmp ecx, 4 * 512
    jb .large_page
%assign gib 0
%rep 4
    mov dword [physical(low_table) + gib * 8], physical(directories) + gib * 4096 + TABLE
%assign gib gib + 1
%endrep
    mov dword [physical(high_table) + 510 * 8], physical(directories) + TABLE
    mov dword [physical(root_table)], physical(low_table) + TABLE
    mov dword [physical(root_table) + 256 * 8], physical(low_table) + TABLE
    mov dword [physical(root_table) + 511 * 8], physical(high_table) + TABLE

    ; 3. Turn on paging, and with it long mode. Every CPU comes this way; edi is 0 on the others.
enter_long_mode:
    mov eax, 1 << 5 | 1 << 9 | 1 << 10  ; CR4: long page-table entries, fxsave, SSE exceptions
    mov cr4, eax
    mov eax, physical(root_table)
    mov cr3, eax
    mov ecx, 0xc0000080
    rdmsr
    or eax, 1 << 0 | 1 << 8 | 1 << 11   ; EFER: syscall, long mode, no-execute
    wrmsr
    lgdt [gdt_pointer]
    mov eax, 0x80010033                 ; CR0: paging, write protection in ring 0, FPU, caches on
    mov cr0, eax
    jmp CODE_64:in_long_mode            ; AMD wants this branch at once

unfit_cpu:
    mov esi, unfit_message
    mov edi, 0xb8000                    ; the text screen, if there is one
.next:
    mov dx, LOG_PORT + 5
    in al, dx
    test al, 0x20
    jz .next
    lodsb
    test al, al
    jz .halt
    mov dx, LOG_PORT
    out dx, al
    mov ah, 0x07
    stosw
    jmp .next
.halt:
    hlt
    jmp .halt

    ; 4. Call C on the boot stack, which the CPUs use one after the other.
bits 64
in_long_mode:
    mov eax, DATA
    mov ds, eax
    mov es, eax
    mov ss, eax
    xor eax, eax                        ; iretq would meddle with any other selector in these two
    mov fs, eax
    mov gs, eax
    mov rsp, boot_stack_top
    push 2                              ; Multiboot leaves most flags undefined
    popf
    xor ebp, ebp                        ; backtraces end here
    mov esi, esi                        ; the upper half is undefined after the switch
    mov rax, kernel_main
    mov rcx, kernel_main_secondary
    test edi, edi
    cmovz rax, rcx
    call rax

bits 32
secondary_entry:
    mov eax, DATA
    mov ds, eax
    xor edi, edi
    jmp enter_long_mode

unfit_message:
    db 10, "@boot", 10
    db "Interlock needs an x86-64 CPU: this one lacks long mode or no-execute pages", 10
    db "@exit status=125", 10, 0

align 8
gdt:
    dq 0, 0x00af9b000000ffff, 0x00cf93000000ffff, 0x00cf9b000000ffff
gdt_pointer:
    dw $ - gdt - 1
    dd gdt

section .rodata
bits 16
trampoline_start:
    cli
    xor ax, ax
    mov ds, ax
    o32 lgdt [TRAMPOLINE + .gdt_pointer - trampoline_start]
    mov eax, cr0
    or al, 1
    mov cr0, eax
    jmp dword CODE_32:secondary_entry
.gdt_pointer:
    dw gdt_pointer - gdt - 1
    dd gdt
trampoline_end:

section .bss align=4096
root_table:     resb 4096
low_table:      resb 4096
high_table:     resb 4096
directories:    resb 4 * 4096
