; The way into the kernel for exceptions and interrupts, and a new thread's way out of it.
%include "arch/frame.inc"

VECTOR_COUNT    equ 64
WITH_ERROR_CODE equ 1 << 8 | 0x1f << 10 | 1 << 17 | 1 << 21 | 1 << 29 | 1 << 30

global trap_stubs, trap_entry:function (trap_entry.end - trap_entry), ring3_enter:function
extern trap_dispatch

section .text

; 1. The CPU has pushed ss, rsp, rflags, cs, rip and perhaps an error code. Make all frames alike.
%assign vector 0
%rep VECTOR_COUNT
trap_stub_ %+ vector:
%if WITH_ERROR_CODE >> vector & 1 == 0
    push 0
%endif
    push vector
    jmp trap_entry
%assign vector vector + 1
%endrep

trap_entry:
    ; 2. Coming from ring 3, fetch the kernel's GS base.
    test byte [rsp + 24], 3
    jz .save
    swapgs

    ; 3. Complete the struct trap_frame and call C.
.save:
    push rbp
    push rax
    push rbx
    push rcx
    push rdx
    push rsi
    push rdi
    push r8
    push r9
    push r10
    push r11
.saved:
    cld
    mov rdi, rsp
    call trap_dispatch

    ; 4. Undo it all, possibly much later and on another CPU.
    pop r11
.restoring:
    pop r10
    pop r9
    pop r8
    pop rdi
    pop rsi
    pop rdx
    pop rcx
    pop rbx
    pop rax
    pop rbp
    add rsp, 16
    test byte [rsp + 8], 3
    jz .return
    swapgs
.return:
    iretq
.end:
describe_frame trap_entry.saved, trap_entry.restoring, ENTRY_FRAME + 80, \
               0, 3, 2, 1, 4, 5, 8, 9, 10, 11

; ring3_enter(first, second, entry, stack)
ring3_enter:
    push USER_DATA
    push rcx
    push 0x202                          ; rflags: interrupts on
    push USER_CODE
    push rdx
%macro clear 1-*
%rep %0
    xor %1, %1
%rotate 1
%endrep
%endmacro
    clear eax, ebx, ecx, edx, ebp, r8d, r9d, r10d, r11d, r12d, r13d, r14d, r15d
    swapgs
    iretq

section .rodata
align 8
trap_stubs:
%assign vector 0
%rep VECTOR_COUNT
    dq trap_stub_ %+ vector
%assign vector vector + 1
%endrep
