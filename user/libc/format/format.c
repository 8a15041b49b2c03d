/* printf's parser, and its conversions of integers and strings. */
#include <stdint.h>

#include "conversion.h"
#include "lib/bytes.h"

void __format_write(struct conversion *c, const char *text, size_t length)
{
    if (length > 0)
        c->sink->write(c->sink, text, length);
    c->written += length;
}

void __format_repeat(struct conversion *c, char byte, long count)
{
    while (count-- > 0)
        __format_write(c, &byte, 1);
}

void __format_open(struct conversion *c, const char *prefix, long length)
{
    long padding = c->left ? 0 : c->width - length - (long)strlen(prefix);
    __format_repeat(c, ' ', c->zeros ? 0 : padding);
    __format_write(c, prefix, strlen(prefix));
    __format_repeat(c, '0', c->zeros ? padding : 0);
}

void __format_close(struct conversion *c, const char *prefix, long length)
{
    if (c->left)
        __format_repeat(c, ' ', c->width - length - (long)strlen(prefix));
}

const char *__format_sign(const struct conversion *c, bool negative)
{
    return negative ? "-" : c->plus ? "+" : c->space ? " " : "";
}

static void put_bytes(struct conversion *c, const char *bytes, size_t length)
{
    c->zeros = false;
    __format_open(c, "", (long)length);
    __format_write(c, bytes, length);
    __format_close(c, "", (long)length);
}

void __format_text(struct conversion *c, const char *text)
{
    if (!text)
        text = c->precision < 0 || c->precision >= 6 ? "(null)" : "";
    put_bytes(c, text, strnlen(text, c->precision < 0 ? SIZE_MAX : (size_t)c->precision));
}

static void put_number(struct conversion *c, const char *prefix, uint64_t value, unsigned base)
{
    const char *alphabet = c->letter == 'X' ? "0123456789ABCDEF" : "0123456789abcdef";
    char digits[64];
    long count = 0;
    for (; value; value /= base)
        digits[sizeof digits - ++count] = alphabet[value % base];

    long length = c->precision < 0 ? 1 : c->precision;
    long least = count + (base == 8 && c->alternate);
    if (length < least)
        length = least;
    if (c->precision >= 0)
        c->zeros = false;
    __format_open(c, prefix, length);
    __format_repeat(c, '0', length - count);
    __format_write(c, digits + sizeof digits - count, count);
    __format_close(c, prefix, length);
}

static void put_integer(struct conversion *c, va_list *arguments)
{
    int unused = c->size >= 8 ? 0 : 64 - 8 * c->size;
    uint64_t bits = c->size >= 8 ? va_arg(*arguments, uint64_t) : va_arg(*arguments, unsigned);
    uint64_t value = bits << unused >> unused;
    int64_t with_sign = (int64_t)(bits << unused) >> unused;
    char prefix[] = {c->alternate && value ? '0' : '\0', c->letter, '\0'};

    if (c->letter == 'd' || c->letter == 'i')
        put_number(c, __format_sign(c, with_sign < 0), with_sign < 0 ? -(uint64_t)with_sign : value,
                   10);
    else if (c->letter == 'u' || c->letter == 'o')
        put_number(c, "", value, c->letter == 'u' ? 10 : 8);
    else
        put_number(c, prefix, value, c->letter == 'b' ? 2 : 16);
}

static bool convert(struct conversion *c, va_list *arguments)
{
    switch (c->letter) {
    case 'b':
    case 'd':
    case 'i':
    case 'o':
    case 'u':
    case 'x':
    case 'X':
        put_integer(c, arguments);
        return true;
    case 'c':
        put_bytes(c, &(char){(char)va_arg(*arguments, int)}, 1);
        return true;
    case 's':
        __format_text(c, va_arg(*arguments, const char *));
        return true;
    case 'p': {
        uintptr_t address = (uintptr_t)va_arg(*arguments, void *);
        if (address)
            put_number(c, "0x", address, 16);
        else
            put_bytes(c, "(nil)", 5);
        return true;
    }
    case '%':
        __format_write(c, "%", 1);
        return true;
    default:
        return __format_extra(c, arguments);
    }
}

static const char *parse_flags(struct conversion *c, const char *at)
{
    for (;; at++) {
        if (*at == '-')
            c->left = true;
        else if (*at == '+')
            c->plus = true;
        else if (*at == ' ')
            c->space = true;
        else if (*at == '#')
            c->alternate = true;
        else if (*at == '0')
            c->zeros = true;
        else if (*at != '\'') /* the C locale does not group digits */
            return at;
    }
}

static const char *parse_count(int *count, const char *at, va_list *arguments)
{
    if (*at == '*') {
        *count = va_arg(*arguments, int);
        return at + 1;
    }
    for (*count = 0; *at >= '0' && *at <= '9'; at++)
        *count = *count >= INT32_MAX / 10 ? INT32_MAX : *count * 10 + (*at - '0');
    return at;
}

/* Reads what lies between the % and the letter, and returns the letter's place. */
static const char *parse(struct conversion *c, const char *at, va_list *arguments)
{
    at = parse_count(&c->width, parse_flags(c, at), arguments);
    if (c->width < 0) {
        c->left = true;
        c->width = c->width == INT32_MIN ? INT32_MAX : -c->width;
    }
    if (*at == '.')
        at = parse_count(&c->precision, at + 1, arguments);
    for (;; at++) {
        if (*at == 'h')
            c->size = c->size == 2 ? 1 : 2;
        else if (*at == 'l' || *at == 'j' || *at == 'z' || *at == 't' || *at == 'q')
            c->size = 8;
        else if (*at == 'L')
            c->size = 16;
        else
            break;
    }
    c->letter = *at;
    return at;
}

int il_format(struct il_sink *sink, const char *format, va_list arguments)
{
    size_t written = 0;
    va_list rest;
    va_copy(rest, arguments);
    while (*format) {
        struct conversion c = {.sink = sink, .written = written, .precision = -1, .size = 4};
        const char *start = format;
        bool converted = false;
        if (*format == '%') {
            format = parse(&c, format + 1, &rest);
            if (c.letter == '$') {
                written += __format_numbered(sink, start, &rest);
                break;
            }
            format += *format != '\0';
            converted = convert(&c, &rest);
        } else {
            while (*format && *format != '%')
                format++;
        }
        if (!converted)
            __format_write(&c, start, format - start);
        written = c.written;
    }
    va_end(rest);
    return written > INT32_MAX ? -1 : (int)written;
}

struct buffer_sink {
    struct il_sink sink;
    char *next;
    size_t room; /* not counting the final zero */
};

static void write_to_buffer(struct il_sink *sink, const char *text, size_t length)
{
    struct buffer_sink *buffer = (struct buffer_sink *)sink;
    for (; length > 0 && buffer->room > 0; length--, buffer->room--)
        *buffer->next++ = *text++;
}

int vsnprintf(char *buffer, size_t size, const char *format, va_list arguments)
{
    struct buffer_sink sink = {{write_to_buffer}, buffer, size > 0 ? size - 1 : 0};
    int length = il_format(&sink.sink, format, arguments);
    if (size > 0)
        *sink.next = '\0';
    return length;
}

int snprintf(char *buffer, size_t size, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(buffer, size, format, arguments);
    va_end(arguments);
    return length;
}
