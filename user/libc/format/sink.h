/* The printf engine. */
#pragma once

#include <stdarg.h>
#include <stddef.h>

/* Where formatted text goes. Embed it in a larger struct to carry state. */
struct il_sink {
    void (*write)(struct il_sink *sink, const char *text, size_t length);
};

/* Formats as vprintf does. Returns the number of bytes written, or -1 if that exceeds INT_MAX. */
int il_format(struct il_sink *sink, const char *format, va_list arguments);
