/* Bytes and lines on streams, and the streams' locks. */
#include "streams.h"

#include <stdio.h>
#include <unistd.h>

#include "../../libc/stdio/stream.h"
#include "../../libc/sync/lock.h"
#include "../model/history.h"
#include "call.h"

static char input, output; /* what the steps have in common */

bool begin_input(const char *name, uintptr_t caller)
{
    if (!begin_use(name, caller, ALWAYS))
        return false;
    history_add(self, (uintptr_t)&input, 1, false);
    if (scheduled && !REAL(feof)(stdin))
        progress_change();
    return true;
}

bool begin_output(const char *name, uintptr_t caller)
{
    if (!begin_use(name, caller, IF_OUTPUT))
        return false;
    progress_of_its_own();
    if (known->points & IF_OUTPUT)
        history_add(self, (uintptr_t)&output, 1, false);
    return true;
}

#define OUTPUT(type, name, parameters, arguments, ...)                                             \
    type WRAP(name) parameters                                                                     \
    {                                                                                              \
        if (begin_output(#name, RETURN_SITE)) {                                                    \
            __VA_ARGS__;                                                                           \
        }                                                                                          \
        return REAL(name) arguments;                                                               \
    }

#define INPUT(type, name, parameters, arguments, ...)                                              \
    type WRAP(name) parameters                                                                     \
    {                                                                                              \
        bool is_watched = begin_input(#name, RETURN_SITE);                                         \
        type result = REAL(name) arguments;                                                        \
        if (is_watched) {                                                                          \
            __VA_ARGS__;                                                                           \
        }                                                                                          \
        return result;                                                                             \
    }

OUTPUT(int, fputc, (int c, FILE *stream), (c, stream))
OUTPUT(int, putc, (int c, FILE *stream), (c, stream))
OUTPUT(int, putchar, (int c), (c))
OUTPUT(int, fflush, (FILE * stream), (stream))
OUTPUT(int, fputs, (const char *text, FILE *stream), (text, stream), reads_text(text))
OUTPUT(int, puts, (const char *text), (text), reads_text(text))
OUTPUT(void, perror, (const char *text), (text), reads_text(text))
OUTPUT(size_t, fwrite, (const void *items, size_t size, size_t count, FILE *stream),
       (items, size, count, stream), reads(items, size *count))
OUTPUT(ssize_t, write, (int descriptor, const void *data, size_t size), (descriptor, data, size),
       reads(data, size))

static void got_line(char **line, size_t *size, ssize_t length)
{
    writes(line, sizeof *line);
    writes(size, sizeof *size);
    writes(*line, length + 1);
}

INPUT(int, fgetc, (FILE * stream), (stream))
INPUT(int, getc, (FILE * stream), (stream))
INPUT(int, getchar, (void), ())
INPUT(int, ungetc, (int c, FILE *stream), (c, stream))
INPUT(int, feof, (FILE * stream), (stream))
INPUT(int, fclose, (FILE * stream), (stream))
INPUT(char *, fgets, (char *line, int size, FILE *stream), (line, size, stream),
      writes_text(result))
INPUT(size_t, fread, (void *items, size_t size, size_t count, FILE *stream),
      (items, size, count, stream), writes(items, size *result))
INPUT(ssize_t, read, (int descriptor, void *data, size_t size), (descriptor, data, size),
      writes(data, result > 0 ? result : 0))
INPUT(ssize_t, getline, (char **line, size_t *size, FILE *stream), (line, size, stream),
      got_line(line, size, result))
INPUT(ssize_t, getdelim, (char **line, size_t *size, int last, FILE *stream),
      (line, size, last, stream), got_line(line, size, result))

/* ---- Locks ---- */

/* These rely on the caller's flockfile, so they can race. */
OUTPUT(int, putc_unlocked, (int c, FILE *stream), (c, stream), writes(stream, 1))
OUTPUT(int, putchar_unlocked, (int c), (c), writes(stdout, 1))
INPUT(int, getc_unlocked, (FILE * stream), (stream), writes(stream, 1))
INPUT(int, getchar_unlocked, (void), (), writes(stdin, 1))

static void took(FILE *stream, bool could_wait)
{
    watch_wait_over();
    order_acquire((uintptr_t)stream);
    watch_taken(stream, false, could_wait);
    name_object((uintptr_t)stream,
                stream == stdin    ? "stdin"
                : stream == stdout ? "stdout"
                                   : "stderr",
                0);
}

void WRAP(flockfile)(FILE *stream)
{
    learn_points(IF_OUTPUT);
    begin_call(stream, ALWAYS_A_POINT("lock"));
    history_add(self, (uintptr_t)(stream == stdin ? &input : &output), 1, false);
    if (lock_owner(&stream->guard.header) != __self_id)
        watch_wait((struct wait){FOR_LOCK, .object = stream});
    REAL(flockfile)(stream);
    took(stream, true);
}

int WRAP(ftrylockfile)(FILE *stream)
{
    learn_points(IF_OUTPUT);
    begin_try(stream, "trylock");
    history_add(self, (uintptr_t)(stream == stdin ? &input : &output), 1, false);
    int result = REAL(ftrylockfile)(stream);
    if (result == 0)
        took(stream, false);
    return result;
}

void WRAP(funlockfile)(FILE *stream)
{
    begin_added_call(stream, ALWAYS_A_POINT("unlock"));
    history_add(self, (uintptr_t)(stream == stdin ? &input : &output), 1, false);
    watch_release(stream, false);
    order_release((uintptr_t)stream);
    progress_quiet_change();
    REAL(funlockfile)(stream);
}
