; The entry of what `interlock cc` links. That looks like any other program, so people and Makefiles
; will start it on Linux too, where our system calls would mean something else.
bits 64
section .text
global __start_anywhere:function
extern _start

LINUX_WRITE equ 1
LINUX_EXIT equ 60

__start_anywhere:
    test rdi, rdi               ; Interlock passes a struct il_start here, and Linux a zero
    jnz _start
    mov eax, LINUX_WRITE
    mov edi, 2
    mov esi, advice
    mov edx, advice.end - advice
    syscall
    mov eax, LINUX_EXIT
    mov edi, 126
    syscall

section .rodata
advice: db "This program is built for Interlock. Start it with: interlock run ./PROGRAM", 10
.end:

section .note.GNU-stack noalloc noexec nowrite progbits
