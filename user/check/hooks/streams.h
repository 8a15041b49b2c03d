/* The standard streams lock for themselves, so sharing one is no race. But the order of two reads
 * always matters, and that of two writes does if the output is what we are after. */
#pragma once

#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

/* Like begin_use. The stream is NULL if there is none. */
bool begin_input(const char *name, uintptr_t caller, FILE *stream);
bool begin_output(const char *name, uintptr_t caller, FILE *stream);
bool begin_transfer(const char *name, uintptr_t caller, int descriptor, bool is_output);

/* What a format makes printf read and write; and scanf, which has assigned so many. */
void touches_printed(const char *format, va_list arguments);
void touches_scanned(const char *format, va_list arguments, int assigned);
