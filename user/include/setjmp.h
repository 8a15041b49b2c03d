#pragma once

typedef long jmp_buf[8];

int setjmp(jmp_buf place) __attribute__((__returns_twice__));
_Noreturn void longjmp(jmp_buf place, int value);
#define _setjmp setjmp
#define _longjmp longjmp

typedef long sigjmp_buf[10]; /* a jmp_buf, whether a mask was saved, and that mask */

long *__save_mask(sigjmp_buf place, int saves_mask);
#define sigsetjmp(place, saves_mask) setjmp(__save_mask(place, saves_mask))
_Noreturn void siglongjmp(sigjmp_buf place, int value);
