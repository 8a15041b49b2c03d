/* Writing bytes and strings. */
#include <string.h>

#include "stream.h"

static int put(FILE *stream, const char *text, size_t length, bool newline, int result)
{
    __stream_lock(stream);
    __stream_put(stream, text, length);
    __stream_put(stream, "\n", newline);
    return __stream_end_output(stream, result);
}

int fputc(int c, FILE *stream)
{
    return put(stream, &(char){(char)c}, 1, false, (unsigned char)c);
}

int putc(int c, FILE *stream)
{
    return fputc(c, stream);
}

int putchar(int c)
{
    return fputc(c, stdout);
}

int fputs(const char *text, FILE *stream)
{
    return put(stream, text, strlen(text), false, 1);
}

int puts(const char *text)
{
    return put(stdout, text, strlen(text), true, 1);
}

size_t fwrite(const void *items, size_t size, size_t count, FILE *stream)
{
    return size && put(stream, items, size * count, false, 0) != EOF ? count : 0;
}

/* Like getc_unlocked. */
int putc_unlocked(int c, FILE *stream)
{
    return fputc(c, stream);
}

int putchar_unlocked(int c)
{
    return fputc(c, stdout);
}
