/* For the kernel, from arch/format.c. Ring 3 finds fuller forms in <stdio.h>. */
#pragma once

#include <stdarg.h>
#include <stddef.h>

int vsnprintf(char *buffer, size_t size, const char *format, va_list arguments);
__attribute__((format(printf, 3, 4))) int snprintf(char *buffer, size_t size, const char *format,
                                                   ...);
