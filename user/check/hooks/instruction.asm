; The way from the middle of a statement to instructions.c, on which every register is kept.
; The program has pushed rdi, put the address in its place, and pushed a struct instruction.

extern __check_instruction
global __tsan_instruction:function

section .text.__tsan_instruction progbits alloc exec nowrite align=16

VECTORS equ 16

%macro for_each_register 2-*
%define %%operation %1
%rotate 1
%rep %0 - 1
    %%operation %1
%rotate 1
%endrep
%endmacro

__tsan_instruction:
    ; 1. A frame like any other, so that the way back to the program can be walked.
    push rbp
    mov rbp, rsp
    pushfq
    for_each_register push, rax, rcx, rdx, rsi, r8, r9, r10, r11, rbx

    ; 2. A switch of threads is a system call, which may lose the vector registers.
    mov rbx, rsp
    and rsp, -16
    sub rsp, 16 * VECTORS
%assign n 0
%rep VECTORS
    movaps [rsp + 16 * n], xmm %+ n
%assign n n + 1
%endrep

    ; 3. The address, the count of a `rep`, and the frame.
    cld
    mov rsi, rcx
    mov rdx, rbp
    call __check_instruction

%assign n 0
%rep VECTORS
    movaps xmm %+ n, [rsp + 16 * n]
%assign n n + 1
%endrep
    mov rsp, rbx
    for_each_register pop, rbx, r11, r10, r9, r8, rsi, rdx, rcx, rax
    popfq
    pop rbp
    ret 8

section .note.GNU-stack noalloc noexec nowrite progbits
