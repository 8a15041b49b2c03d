/* The arguments of printf and scanf that point into the program's memory. */
#include <string.h>

#include "../model/run.h"
#include "call.h"
#include "streams.h"

static bool is_one_of(char c, const char *set)
{
    while (*set && *set != c)
        set++;
    return *set != '\0';
}

static size_t number(const char **at)
{
    size_t value = 0;
    while (**at >= '0' && **at <= '9')
        value = 10 * value + (*(*at)++ - '0');
    return value;
}

/* The size of an integer by its modifier; 16 stands for L. */
static size_t modifier(const char **at)
{
    size_t size = sizeof(int);
    for (; is_one_of(**at, "hljztLq"); ++*at)
        size = **at == 'h' ? size / 2 : **at == 'L' ? sizeof(long double) : sizeof(long);
    return size;
}

static size_t integer_size(size_t modified)
{
    return modified < sizeof(long) ? modified : sizeof(long);
}

/* Moves to just after the next %. */
static bool next_conversion(const char **at)
{
    while (**at && **at != '%')
        ++*at;
    return **at && *++*at;
}

static size_t printed_number(const char **at, va_list *arguments)
{
    if (**at != '*')
        return number(at);
    ++*at;
    return va_arg(*arguments, int); /* a negative precision is none */
}

void touches_printed(const char *format, va_list original)
{
    va_list arguments;
    va_copy(arguments, original);
    reads_text(format);
    for (const char *at = format; at && next_conversion(&at); at += *at != '\0') {
        while (is_one_of(*at, "-+ #0'"))
            at++;
        printed_number(&at, &arguments);
        if (*at == '$')
            refuse("prints with numbered arguments, such as %1$s");
        size_t precision = *at == '.' ? (at++, printed_number(&at, &arguments)) : SIZE_MAX;
        size_t size = modifier(&at);
        /* NOLINTNEXTLINE(bugprone-branch-clone): the types differ */
        if (is_one_of(*at, "aAeEfFgG") && size == sizeof(long double)) {
            (void)va_arg(arguments, long double);
        } else if (is_one_of(*at, "aAeEfFgG")) {
            (void)va_arg(arguments, double);
        } else if (is_one_of(*at, "bcdinopsuxX")) {
            const char *word = va_arg(arguments, const char *);
            if (*at == 's' && !IS_CONSTANT((uintptr_t)word))
                reads(word, text_size(word, precision));
            if (*at == 'n')
                writes(word, integer_size(size));
        }
    }
    va_end(arguments);
}

static size_t scanned_size(char letter, size_t modified, size_t width, const char *target)
{
    if (letter == 's' || letter == '[')
        return text_size(target, SIZE_MAX);
    if (letter == 'c')
        return width ? width : 1;
    if (letter == 'p')
        return sizeof(void *);
    return is_one_of(letter, "aAeEfFgG") ? modified : integer_size(modified);
}

void touches_scanned(const char *format, va_list original, int assigned)
{
    va_list arguments;
    va_copy(arguments, original);
    reads_text(format);
    for (const char *at = format; next_conversion(&at); at += *at != '\0') {
        bool is_skipped = *at == '*' || *at == '%';
        at += *at == '*';
        size_t width = number(&at), size = modifier(&at);
        char letter = *at;
        if (letter == '[')
            for (at += at[1] == '^' ? 3 : 2; at[-1] && *at && *at != ']';)
                at++;
        if (is_skipped)
            continue;
        if (letter != 'n' && assigned-- <= 0)
            break;
        const char *target = va_arg(arguments, const char *);
        writes(target, scanned_size(letter, size, width, target));
    }
    va_end(arguments);
}
