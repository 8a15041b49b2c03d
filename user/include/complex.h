/* The compiler's complex numbers, without the library's functions. */
#pragma once

#define complex _Complex
#define _Complex_I (__extension__ 1.0iF)
#define I _Complex_I
#define creal(number) __builtin_creal(number)
#define cimag(number) __builtin_cimag(number)
#define conj(number) __builtin_conj(number)
