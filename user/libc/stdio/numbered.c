/* Formats whose conversions name their arguments, as in %2$s. The arguments can only be fetched in
 * order and by their types, so a first pass finds those; a second prints one conversion at a time.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../format/conversion.h"
#include "variadic.h"

enum { MOST_NUMBERED = 64 };

struct numbered {
    enum { A_WORD, A_DOUBLE, A_LONG_DOUBLE } kind;
    long word;
    long double real;
};

static int format_one(struct il_sink *sink, const char *format, ...)
{
    return WITH_ARGUMENTS(format, il_format(sink, format, arguments));
}

/* Reads "N$" if that is next. Gives the argument, or the unused first one if there is none. */
static struct numbered *take_number(const char **at, struct numbered *all, int *highest)
{
    char *end;
    long number = **at >= '1' && **at <= '9' ? strtol(*at, &end, 10) : 0;
    if (number < 1 || number > MOST_NUMBERED || *end != '$')
        return all;
    *at = end + 1;
    *highest = number > *highest ? (int)number : *highest;
    return &all[number];
}

/* Rewrites the conversion at *at without its numbers. */
static struct numbered *take_conversion(const char **at, char *plain, size_t room,
                                        struct numbered *all, int *highest)
{
    size_t length = strlcpy(plain, "%", room);
    ++*at;
    struct numbered *argument = take_number(at, all, highest);
    for (bool is_last = false; **at && !is_last && length + 16 < room;) {
        char letter = *(*at)++;
        is_last = !strchr("0123456789.*-+ #'hljztqL", letter);
        int count = letter == '*' ? (int)take_number(at, all, highest)->word : 0;
        if (letter != '*')
            plain[length++] = letter;
        else if (count < 0 && plain[length - 1] == '.')
            length--;
        else
            length += snprintf(plain + length, room - length, "%d", count);
    }
    plain[length] = '\0';
    if (strchr("aAeEfFgG", plain[length - 1]))
        argument->kind = strchr(plain, 'L') ? A_LONG_DOUBLE : A_DOUBLE;
    return argument;
}

/* NOLINTBEGIN(clang-analyzer-valist.Uninitialized): the caller has started the list */
size_t __format_numbered(struct il_sink *sink, const char *format, va_list *arguments)
{
    struct numbered all[1 + MOST_NUMBERED] = {{0}};
    char plain[80];
    int highest = 0;
    for (const char *at = format; (at = strchr(at, '%')) != NULL;)
        take_conversion(&at, plain, sizeof plain, all, &highest);
    for (struct numbered *each = all + 1; each <= all + highest; each++) {
        if (each->kind == A_WORD)
            each->word = va_arg(*arguments, long);
        else
            each->real = each->kind == A_DOUBLE ? va_arg(*arguments, double)
                                                : va_arg(*arguments, long double);
    }

    size_t written = 0;
    for (const char *at = format; *at;) {
        if (*at != '%') {
            written += format_one(sink, "%c", *at++);
            continue;
        }
        const struct numbered *argument = take_conversion(&at, plain, sizeof plain, all, &highest);
        if (strchr(plain, '$'))
            sink->write(sink, plain, strlen(plain)), written += strlen(plain);
        else if (argument->kind == A_WORD)
            written += format_one(sink, plain, argument->word);
        else if (argument->kind == A_DOUBLE)
            written += format_one(sink, plain, (double)argument->real);
        else
            written += format_one(sink, plain, argument->real);
    }
    return written;
}
/* NOLINTEND(clang-analyzer-valist.Uninitialized) */
