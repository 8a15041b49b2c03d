; The instructions that may fault on an address from ring 3. None of them uses the stack, so the
; page-fault handler can send any of them on to user_access_failed.

IL_BAD_ADDRESS  equ -12

global user_copy:function, user_load_32:function, user_access_start, user_access_failed

section .text
user_access_start:

; user_copy(to, from, size): whole words, then the remaining bytes.
user_copy:
    mov rcx, rdx
    shr rcx, 3
    rep movsq
    and edx, 7
    jz .done
    mov ecx, edx
    rep movsb
.done:
    xor eax, eax
    ret

; user_load_32(address): one load, so that another CPU's store is seen whole or not at all.
user_load_32:
    mov eax, [rdi]
    ret

user_access_failed:
    mov rax, IL_BAD_ADDRESS
    ret
