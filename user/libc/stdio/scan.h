/* The scanf engine. It knows nothing of streams, so sscanf does not make a program a reader. */
#pragma once

#include <stdarg.h>

struct source {
    int (*get)(struct source *source);           /* a byte, or EOF */
    void (*unget)(struct source *source, int c); /* the last byte got */
};

int __scan(struct source *source, const char *format, va_list arguments);
