; Ring 3's interrupt stub: compare kernel/arch/trap_entry.asm.
bits 64
section .text
global __upcall_entry:function, __call_handler:function
extern __upcall

UPCALL_RIP equ 24                       ; in struct il_upcall, which is on top of the stack

%macro each 2-*
%define %%operation %1
%rep %0 - 1
    %%operation %2
%rotate 1
%endrep
%endmacro

__upcall_entry:
    ; 1. Look like a call from where the thread was, so that backtraces go on through here.
    push qword [rsp + UPCALL_RIP]
    push rbp
    mov rbp, rsp

    ; 2. Save what C functions may change.
    each push, rax, rcx, rdx, rsi, rdi, r8, r9, r10, r11
    sub rsp, 520
    fxsave64 [rsp]
    fninit
    cld

    ; 3. __upcall(the struct, the saved rax)
    lea rdi, [rbp + 16]
    lea rsi, [rbp - 8]
    call __upcall

    ; 4. Undo it all. iretq restores the flags, the stack and the place in one step.
    fxrstor64 [rsp]
    add rsp, 520
    each pop, r11, r10, r9, r8, rdi, rsi, rdx, rcx, rax, rbp
    add rsp, 8 + UPCALL_RIP
    iretq

__call_handler:
    push rbp
    mov rbp, rsp
    test r8, r8
    cmovnz rsp, r8
    and rsp, -16
    call rcx
    leave
    ret

section .note.GNU-stack noalloc noexec nowrite progbits
