/* Reading bytes and lines. */
#include <stdlib.h>
#include <string.h>

#include "../posix/call.h"
#include "stream.h"

enum { PUSHBACK = 8 }; /* room for ungetc before the bytes that were read */

/* Unbuffered, it takes nothing that another process may be meant to read. */
static long read_more(FILE *stream)
{
    size_t size = stream->mode == _IONBF ? 1 : stream->size - PUSHBACK;
    return __read(stream->descriptor, stream->buffer + PUSHBACK, size, POSIX_OWN_OFFSET);
}

static bool refill(FILE *stream)
{
    if (stream == stdin && stdout->mode != _IOFBF)
        __stream_show_pending(stdout); /* a prompt, which the person has to see first */
    long result;
    while ((result = read_more(stream)) == -ECANCELED) {
        __stream_unlock(stream);
        cancel_test();
        __stream_lock(stream);
    }
    stream->start = PUSHBACK;
    stream->end = PUSHBACK + (result > 0 ? result : 0);
    stream->at_end = result == 0;
    if (result < 0) {
        stream->failed = true;
        errno = (int)-result;
    }
    return result > 0;
}

static bool begin_reading(FILE *stream)
{
    if (stream->is_writing && stream->can_read) {
        __stream_flush(stream);
        stream->is_writing = false;
    }
    stream->failed |= !stream->can_read;
    return stream->can_read || !fail(EBADF);
}

static bool has_input(FILE *stream)
{
    return begin_reading(stream) &&
           (stream->start < stream->end || (!stream->at_end && refill(stream)));
}

int __stream_get(FILE *stream)
{
    return has_input(stream) ? (unsigned char)stream->buffer[stream->start++] : EOF;
}

int __stream_unget(FILE *stream, int c)
{
    if (c == EOF || !begin_reading(stream))
        return EOF;
    if (stream->start == stream->end)
        stream->start = stream->end = PUSHBACK;
    if (stream->start == 0)
        return EOF;
    stream->buffer[--stream->start] = (char)c;
    stream->at_end = false;
    return (unsigned char)c;
}

int fgetc(FILE *stream)
{
    __stream_lock(stream);
    int c = __stream_get(stream);
    __stream_unlock(stream);
    return c;
}

int getc(FILE *stream)
{
    return fgetc(stream);
}

int getchar(void)
{
    return fgetc(stdin);
}

int ungetc(int c, FILE *stream)
{
    __stream_lock(stream);
    c = __stream_unget(stream, c);
    __stream_unlock(stream);
    return c;
}

/* Reads up to `limit` bytes, stopping after `last`, and gives their number. */
static size_t get_through(FILE *stream, char *to, size_t limit, int last)
{
    size_t length = 0;
    for (const char *found = NULL; !found && length < limit && has_input(stream);) {
        const char *from = stream->buffer + stream->start;
        size_t size = stream->end - stream->start < limit - length ? stream->end - stream->start
                                                                   : limit - length;
        if (last != EOF && (found = memchr(from, last, size)) != NULL)
            size = found + 1 - from;
        memcpy(to + length, from, size);
        stream->start += size;
        length += size;
    }
    return length;
}

char *fgets(char *line, int size, FILE *stream)
{
    if (size <= 0)
        return NULL;
    __stream_lock(stream);
    size_t length = get_through(stream, line, size - 1, '\n');
    __stream_unlock(stream);
    if (length == 0 && size > 1)
        return NULL;
    line[length] = '\0';
    return line;
}

/* C has withdrawn it, as it cannot know how much room there is. Old exercises call it. */
char *gets(char *line)
{
    __stream_lock(stdin);
    size_t length = get_through(stdin, line, SIZE_MAX, '\n');
    __stream_unlock(stdin);
    if (length == 0)
        return NULL;
    line[length - (line[length - 1] == '\n')] = '\0';
    return line;
}

size_t fread(void *items, size_t size, size_t count, FILE *stream)
{
    __stream_lock(stream);
    size_t length = get_through(stream, items, size * count, EOF);
    __stream_unlock(stream);
    return size ? length / size : 0;
}

static bool grow(char **line, size_t *size)
{
    size_t larger = *line && *size >= 64 ? 2 * *size : 128;
    char *moved = realloc(*line, larger);
    if (moved) {
        *line = moved;
        *size = larger;
    }
    return moved != NULL;
}

ssize_t getdelim(char **line, size_t *size, int delimiter, FILE *stream)
{
    size_t length = 0;
    __stream_lock(stream);
    do {
        if ((!*line || length + 1 >= *size) && !grow(line, size)) {
            length = 0;
            break;
        }
        length += get_through(stream, *line + length, *size - length - 1, (unsigned char)delimiter);
        (*line)[length] = '\0';
    } while (length + 1 == *size && (*line)[length - 1] != (char)delimiter);
    __stream_unlock(stream);
    return length ? (ssize_t)length : -1;
}

ssize_t getline(char **line, size_t *size, FILE *stream)
{
    return getdelim(line, size, '\n', stream);
}

/* For a thread that holds the stream's lock. Here they take it once more, which does no harm. */
int getc_unlocked(FILE *stream)
{
    return fgetc(stream);
}

int getchar_unlocked(void)
{
    return fgetc(stdin);
}
