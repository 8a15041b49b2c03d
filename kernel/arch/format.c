/* The kernel's printf: %d %u %x %p %c %s, with l or z, a width, and the flags - 0 #. */
#include "lib/format.h"

#include <stdbool.h>
#include <stdint.h>

#include "lib/bytes.h"

/* The digits end at `end`. Gives where they begin. */
static char *spell_number(char *end, char letter, bool is_long, va_list *arguments)
{
    bool is_signed = letter == 'd' || letter == 'i';
    long value = is_long     ? va_arg(*arguments, long)
                 : is_signed ? va_arg(*arguments, int)
                             : (long)va_arg(*arguments, unsigned);
    bool is_negative = is_signed && value < 0;
    uint64_t rest = is_negative ? -(uint64_t)value : (uint64_t)value;
    unsigned base = is_signed || letter == 'u' ? 10 : 16;
    do
        *--end = "0123456789abcdef"[rest % base];
    while (rest /= base);
    if (is_negative)
        *--end = '-';
    return end;
}

/* What does not fit is counted, but not stored. */
struct output {
    char *buffer;
    size_t size, length;
};

static void put(struct output *output, char byte)
{
    if (++output->length < output->size)
        output->buffer[output->length - 1] = byte;
}

/* Spells out the conversion after a %, and gives where the format goes on. */
static const char *convert(struct output *output, const char *at, va_list *arguments)
{
    bool is_left = *at == '-', has_prefix = *at == '#', is_long = false;
    at += is_left || has_prefix;
    size_t width = 0;
    char filler = *at == '0' ? '0' : ' ';
    for (; *at >= '0' && *at <= '9'; at++)
        width = 10 * width + (*at - '0');
    for (; *at == 'l' || *at == 'z'; at++)
        is_long = true;

    char buffer[24] = {0}, *text = buffer;
    if (*at == 's')
        text = va_arg(*arguments, char *);
    else if (*at == 'c' || *at == '%')
        *text = (char)(*at == 'c' ? va_arg(*arguments, int) : '%');
    else
        text = spell_number(&buffer[sizeof buffer - 1], *at, is_long || *at == 'p', arguments);
    if ((has_prefix || *at == 'p') && *text != '0') {
        *--text = 'x';
        *--text = '0';
    }

    size_t end = output->length + width;
    while (!is_left && output->length + strlen(text) < end)
        put(output, filler);
    while (*text)
        put(output, *text++);
    while (output->length < end)
        put(output, ' ');
    return at + (*at != '\0');
}

int vsnprintf(char *buffer, size_t size, const char *format, va_list arguments)
{
    struct output output = {buffer, size, 0};
    va_list rest;
    va_copy(rest, arguments);
    while (*format) {
        if (*format == '%')
            format = convert(&output, format + 1, &rest);
        else
            put(&output, *format++);
    }
    va_end(rest);
    if (size > 0)
        buffer[output.length < size ? output.length : size - 1] = '\0';
    return (int)output.length;
}

int snprintf(char *buffer, size_t size, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(buffer, size, format, arguments);
    va_end(arguments);
    return length;
}
