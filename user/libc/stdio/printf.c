/* The printf family, on the engine of format/format.c, and the error messages that are built on it.
 */
#define _GNU_SOURCE
#include <err.h>
#include <errno.h>
#include <interlock.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../system/fail.h"
#include "stream.h"
#include "variadic.h"

int vfprintf(FILE *stream, const char *format, va_list arguments)
{
    __stream_lock(stream);
    return __stream_end_output(stream, il_format(&stream->sink, format, arguments));
}

int vprintf(const char *format, va_list arguments)
{
    return vfprintf(stdout, format, arguments);
}

int vsprintf(char *buffer, const char *format, va_list arguments)
{
    return vsnprintf(buffer, SIZE_MAX, format, arguments);
}

int printf(const char *format, ...)
{
    return WITH_ARGUMENTS(format, vfprintf(stdout, format, arguments));
}

int fprintf(FILE *stream, const char *format, ...)
{
    return WITH_ARGUMENTS(format, vfprintf(stream, format, arguments));
}

int sprintf(char *buffer, const char *format, ...)
{
    return WITH_ARGUMENTS(format, vsnprintf(buffer, SIZE_MAX, format, arguments));
}

int vdprintf(int descriptor, const char *format, va_list arguments)
{
    char buffer[BUFSIZ];
    FILE *stream = &(struct __stream){.sink = stdout->sink,
                                      .descriptor = descriptor,
                                      .can_write = true,
                                      .buffer = buffer,
                                      .size = sizeof buffer};
    int length = vfprintf(stream, format, arguments);
    return __stream_flush(stream) ? length : -1;
}

int dprintf(int descriptor, const char *format, ...)
{
    return WITH_ARGUMENTS(format, vdprintf(descriptor, format, arguments));
}

int vasprintf(char **result, const char *format, va_list arguments)
{
    va_list copy;
    va_copy(copy, arguments);
    int length = vsnprintf(NULL, 0, format, copy);
    va_end(copy);
    if (length < 0 || (*result = malloc(length + 1UL)) == NULL)
        return -1;
    return vsprintf(*result, format, arguments);
}

int asprintf(char **result, const char *format, ...)
{
    return WITH_ARGUMENTS(format, vasprintf(result, format, arguments));
}

void __complain(const char *format, ...)
{
    __streams_finish();
    WITH_ARGUMENTS(format, vfprintf(stderr, format, arguments));
}

void perror(const char *prefix)
{
    bool any = prefix && *prefix;
    fprintf(stderr, "%s%s%s\n", any ? prefix : "", any ? ": " : "", strerror(errno));
}

static int report(const char *reason, const char *format, va_list arguments)
{
    __stream_lock(stderr);
    __stream_put(stderr, il_startup.arguments, strlen(il_startup.arguments));
    __stream_put(stderr, ": ", 2);
    il_format(&stderr->sink, format ? format : "", arguments);
    __stream_put(stderr, ": ", format && *reason ? 2 : 0);
    __stream_put(stderr, reason, strlen(reason));
    __stream_put(stderr, "\n", 1);
    return __stream_end_output(stderr, 0);
}

void vwarn(const char *format, va_list arguments)
{
    report(strerror(errno), format, arguments);
}

void vwarnx(const char *format, va_list arguments)
{
    report("", format, arguments);
}

_Noreturn void verr(int status, const char *format, va_list arguments)
{
    report(strerror(errno), format, arguments);
    exit(status);
}

_Noreturn void verrx(int status, const char *format, va_list arguments)
{
    report("", format, arguments);
    exit(status);
}

void warn(const char *format, ...)
{
    WITH_ARGUMENTS(format, report(strerror(errno), format, arguments));
}

void warnx(const char *format, ...)
{
    WITH_ARGUMENTS(format, report("", format, arguments));
}

_Noreturn void err(int status, const char *format, ...)
{
    WITH_ARGUMENTS(format, report(strerror(errno), format, arguments));
    exit(status);
}

_Noreturn void errx(int status, const char *format, ...)
{
    WITH_ARGUMENTS(format, report("", format, arguments));
    exit(status);
}
