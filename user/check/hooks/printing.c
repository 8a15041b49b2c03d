/* The families of printf and scanf. Each function comes with `...` and with a va_list, and both
 * forms go the second one's way. */
#define _GNU_SOURCE
#include <err.h>
#include <stdio.h>
#include <stdlib.h>

#include "../../libc/stdio/variadic.h"
#include "call.h"
#include "streams.h"

#define UNPACK(...) __VA_ARGS__

/* Defines both wrappers. The body that follows has `called`, `caller` and `arguments`. */
#define BOTH(name, parameters, ...)                                                                \
    static int as_##name(const char *called, uintptr_t caller, va_list arguments,                  \
                         UNPACK parameters);                                                       \
    int WRAP(v##name)(UNPACK parameters, va_list arguments)                                        \
    {                                                                                              \
        return as_##name("v" #name, RETURN_SITE, arguments, __VA_ARGS__);                          \
    }                                                                                              \
    int WRAP(name)(UNPACK parameters, ...)                                                         \
    {                                                                                              \
        return WITH_ARGUMENTS(format, as_##name(#name, RETURN_SITE, arguments, __VA_ARGS__));      \
    }                                                                                              \
    static int as_##name(const char *called, uintptr_t caller, va_list arguments, UNPACK parameters)

#define PRINTS(name, on, parameters, ...)                                                          \
    BOTH(name, parameters, __VA_ARGS__)                                                            \
    {                                                                                              \
        if (begin_output(called, caller, on))                                                      \
            touches_printed(format, arguments);                                                    \
        return REAL(v##name)(__VA_ARGS__, arguments);                                              \
    }

#define COMPLAINS(name, parameters, ...)                                                           \
    BOTH(name, parameters, __VA_ARGS__)                                                            \
    {                                                                                              \
        if (begin_output(called, caller, stderr))                                                  \
            touches_printed(format, arguments);                                                    \
        REAL(v##name)(__VA_ARGS__, arguments);                                                     \
        return 0;                                                                                  \
    }

PRINTS(printf, stdout, (const char *format), format)
PRINTS(fprintf, stream, (FILE * stream, const char *format), stream, format)
PRINTS(dprintf, NULL, (int descriptor, const char *format), descriptor, format)
COMPLAINS(warn, (const char *format), format)
COMPLAINS(warnx, (const char *format), format)
COMPLAINS(err, (int status, const char *format), status, format)
COMPLAINS(errx, (int status, const char *format), status, format)

static bool begin_formatting(const char *called, uintptr_t caller, const char *format,
                             va_list arguments)
{
    bool is_watched = begin_use(called, caller, IF_ASYNCHRONOUS);
    if (is_watched)
        touches_printed(format, arguments);
    return is_watched;
}

/* The length is found first, so that an overflow is reported before it has done harm. */
static int print_into(const char *called, uintptr_t caller, char *buffer, size_t size,
                      const char *format, va_list arguments)
{
    if (begin_formatting(called, caller, format, arguments)) {
        va_list copy;
        va_copy(copy, arguments);
        size_t needed = REAL(vsnprintf)(NULL, 0, format, copy) + 1UL;
        va_end(copy);
        writes(buffer, needed < size ? needed : size);
    }
    return REAL(vsnprintf)(buffer, size, format, arguments);
}

BOTH(sprintf, (char *buffer, const char *format), buffer, format)
{
    return print_into(called, caller, buffer, SIZE_MAX, format, arguments);
}

BOTH(snprintf, (char *buffer, size_t size, const char *format), buffer, size, format)
{
    return print_into(called, caller, buffer, size, format, arguments);
}

BOTH(asprintf, (char **result, const char *format), result, format)
{
    if (begin_formatting(called, caller, format, arguments))
        writes(result, sizeof *result);
    return REAL(vasprintf)(result, format, arguments);
}

#define SCANS(name, begin, parameters, ...)                                                        \
    BOTH(name, parameters, __VA_ARGS__)                                                            \
    {                                                                                              \
        bool is_watched = begin;                                                                   \
        va_list copy;                                                                              \
        va_copy(copy, arguments);                                                                  \
        int assigned = REAL(v##name)(__VA_ARGS__, copy);                                           \
        va_end(copy);                                                                              \
        if (is_watched)                                                                            \
            touches_scanned(format, arguments, assigned);                                          \
        return assigned;                                                                           \
    }

static bool begin_scanning(const char *called, uintptr_t caller, const char *text)
{
    bool is_watched = begin_use(called, caller, IF_ASYNCHRONOUS);
    if (is_watched)
        reads_text(text);
    return is_watched;
}

SCANS(scanf, begin_input(called, caller, stdin), (const char *format), format)
SCANS(fscanf, begin_input(called, caller, stream), (FILE * stream, const char *format), stream,
      format)
SCANS(sscanf, begin_scanning(called, caller, text), (const char *text, const char *format), text,
      format)
