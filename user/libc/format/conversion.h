/* One conversion of a format, such as %-8.3lu, on its way out. Private to the printf engine. */
#pragma once

#include <stdbool.h>

#include "sink.h"

struct conversion {
    struct il_sink *sink;
    size_t written; /* by the whole format so far */
    bool left, plus, space, alternate, zeros;
    int width, precision; /* the precision is negative if none was given */
    int size;             /* of the argument, in bytes; 16 stands for L */
    char letter;
};

void __format_write(struct conversion *c, const char *text, size_t length);
void __format_repeat(struct conversion *c, char byte, long count);

/* A field is: open, `length` bytes of body, close. The prefix is a sign or 0x, or both. */
void __format_open(struct conversion *c, const char *prefix, long length);
void __format_close(struct conversion *c, const char *prefix, long length);

const char *__format_sign(const struct conversion *c, bool negative);
void __format_text(struct conversion *c, const char *text);

/* The rest of a format, from its first conversion like %1$d on. Gives how much it wrote. */
size_t __format_numbered(struct il_sink *sink, const char *format, va_list *arguments);

/* The C library's further conversions: floating point, %m and %n. False if it is none of them. */
bool __format_extra(struct conversion *c, va_list *arguments);
