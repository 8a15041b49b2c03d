; The way into the kernel for system calls, and out again. The caller expects of us what it expects
; of a C function, so the registers that C preserves need no saving, and the others none at all.
%include "arch/frame.inc"

global syscall_entry:function (syscall_entry.end - syscall_entry)
extern syscall_dispatch

section .text
syscall_entry:
    ; 1. The CPU has put rip in rcx and rflags in r11, and turned interrupts off. Change stacks.
    swapgs
    mov [gs:CPU_USER_STACK], rsp
    mov rsp, [gs:CPU_RING0_STACK]

    ; 2. Build the struct entry_frame that a trap would have left.
    push USER_DATA
    push qword [gs:CPU_USER_STACK]
    push r11
    push USER_CODE
    push rcx
    sub rsp, 16                         ; no error code and no vector
    push rbp
.saved:

    ; 3. syscall_dispatch(first, second, third, fourth, number); it returns with interrupts off.
    mov rcx, r10
    mov r8, rax
    call syscall_dispatch

    ; 4. Leave nothing of the kernel's in a register.
    xor edi, edi
    xor esi, esi
    xor edx, edx
    xor r8d, r8d
    xor r9d, r9d
    xor r10d, r10d

    ; 5. Return. With a non-canonical rcx, sysret would fault in ring 0 on ring 3's stack. It cannot
    ;    be one: it follows a syscall instruction below USER_END, or is an upcall's checked entry.
    mov rcx, [rsp + 24]
    mov r11, [rsp + 40]
    mov rsp, [rsp + 48]
.left:
    swapgs
    o64 sysret
.end:
describe_frame syscall_entry.saved, syscall_entry.left, ENTRY_FRAME
