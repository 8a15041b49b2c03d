; What the entry stubs share with arch/cpu.h and arch/trap.h.

CPU_USER_STACK  equ 0
CPU_RING0_STACK equ 12
USER_DATA       equ 24 | 3
USER_CODE       equ 32 | 3
ENTRY_FRAME     equ 64                  ; sizeof(struct entry_frame)

; Lets gdb's backtrace pass through a stub into the code that it interrupted. Between the labels
; %1 and %2, a struct entry_frame ends %3 bytes above rsp. Further arguments are the DWARF numbers
; of the registers that were pushed after it. nasm has no directives for this, hence the bytes.
%macro describe_frame 3-*
[section .debug_frame noalloc progbits align=8]
%%common:
    dd %%specific - $ - 4, -1
    db 1, "zS", 0, 1, 0x78, 16, 0       ; a signal frame; slots of -8 bytes; register 16 is rip
    align 8, db 0
%%specific:
    dd %%end - $ - 4, %%common
    dq %1, %2 - %1
    db 0                                ; "z" announces further data, of which there is none
    db 0x0c, 7, (%3) & 0x7f | 0x80, (%3) >> 7
    db 0x80 + 7, 2, 0x80 + 16, 5, 0x80 + 6, 8   ; rsp, rip and rbp, by slot from the frame's end
%assign slot 9
%rep %0 - 3
    db 0x80 + %4, slot
%assign slot slot + 1
%rotate 1
%endrep
    align 8, db 0
%%end:
__SECT__
%endmacro
