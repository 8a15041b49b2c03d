/* Streams: locking and output buffers. Standard output is flushed by lines wherever it
 * leads, so that a program which then deadlocks or faults has shown how far it came. */
#include "stream.h"

#include <string.h>

#include "../posix/call.h"
#include "../sync/guard.h"
#include "../sync/lock.h"

static void write_to_stream(struct il_sink *sink, const char *text, size_t length)
{
    __stream_put((FILE *)sink, text, length);
}

static char buffers[3][BUFSIZ];
#define STANDARD(number)                                                                           \
    .sink = {write_to_stream}, .descriptor = (number), .buffer = buffers[number], .size = BUFSIZ
static FILE streams[3] = {
    {STANDARD(0), .mode = _IOFBF, .can_read = true},
    {STANDARD(1), .mode = _IOLBF, .can_write = true, .next = &streams[2]},
    {STANDARD(2), .mode = _IONBF, .can_write = true}, /* the streams of fopen follow */
};
FILE *const stdin = &streams[0], *const stdout = &streams[1], *const stderr = &streams[2];

void __stream_lock(FILE *stream)
{
    if (lock_owner(&stream->guard.header) != __self_id)
        __guard_enter(&stream->guard);
    stream->depth++;
}

void __stream_unlock(FILE *stream)
{
    if (--stream->depth == 0)
        __guard_leave(&stream->guard);
}

/* The program's own code may be interrupted, even while it has a stream's lock. */
void flockfile(FILE *stream)
{
    __stream_lock(stream);
    if (stream->depth == 1)
        upcalls_release();
}

void funlockfile(FILE *stream)
{
    if (stream->depth == 1)
        upcalls_hold();
    __stream_unlock(stream);
}

int ftrylockfile(FILE *stream)
{
    if (lock_try(&stream->guard.header))
        stream->guard.cancel_type = PTHREAD_CANCEL_DEFERRED;
    else if (lock_owner(&stream->guard.header) != __self_id)
        return -1;
    stream->depth++;
    return 0;
}

void __streams_unlock_all(uint32_t former_id)
{
    for (FILE *stream = stdin; stream; stream = stream == stdin ? stdout : stream->next) {
        bool is_ours = lock_owner(&stream->guard.header) == former_id;
        stream->guard.header.word = is_ours ? __self_id : 0;
        stream->depth = is_ours ? stream->depth : 0;
    }
}

static bool write_out(FILE *stream, const char *text, size_t length)
{
    while (length > 0) {
        long result = __write(stream->descriptor, text, length, POSIX_OWN_OFFSET, false);
        if (result < 0) {
            stream->failed = stream->lost_output = true;
            errno = (int)-result;
            return false;
        }
        text += result;
        length -= result;
    }
    return true;
}

/* What was read ahead is given back, if the file can seek. */
static void unread(FILE *stream)
{
    long ahead = (long)(stream->end - stream->start);
    if (ahead > 0 && __posix_server && ASK(seek, stream->descriptor, -ahead, SEEK_CUR) >= 0)
        stream->start = stream->end = 0;
}

bool __stream_flush(FILE *stream)
{
    if (!stream->is_writing) {
        unread(stream);
        return true;
    }
    /* A signal handler may run while the write waits, and print. So the buffer is emptied first. */
    size_t length = stream->end;
    char text[length + 1];
    memcpy(text, stream->buffer, length);
    stream->end = 0;
    stream->flush_is_due = false;
    return write_out(stream, text, length);
}

void __stream_put(FILE *stream, const char *text, size_t length)
{
    if (!stream->can_write || length == 0)
        return;
    if (!stream->is_writing) {
        unread(stream);
        stream->start = stream->end = 0;
        stream->is_writing = true;
    }
    for (size_t done = 0, piece; done < length; done += piece) {
        while (stream->end == stream->size)
            __stream_flush(stream);
        piece =
            length - done < stream->size - stream->end ? length - done : stream->size - stream->end;
        memcpy(stream->buffer + stream->end, text + done, piece);
        stream->end += piece;
    }
    if (stream->mode == _IONBF || (stream->mode == _IOLBF && memchr(text, '\n', length)))
        stream->flush_is_due = true;
}

/* As on Linux, a call that really writes is a cancellation point. */
int __stream_end_output(FILE *stream, int result)
{
    bool writes = stream->flush_is_due;
    bool outermost = stream->depth == 1;
    if (!stream->can_write) {
        stream->failed = true;
        result = fail(EBADF);
    } else if (writes) {
        __stream_flush(stream);
    }
    if (stream->lost_output)
        result = EOF;
    stream->lost_output = false;
    __stream_unlock(stream);
    if (writes && outermost)
        cancel_test();
    return result;
}

static bool lock_and_flush(FILE *stream)
{
    __stream_lock(stream);
    bool written = __stream_flush(stream);
    stream->lost_output = false;
    __stream_unlock(stream);
    return written;
}

int fflush(FILE *stream)
{
    if (stream)
        return lock_and_flush(stream) ? 0 : EOF;
    bool written = true;
    for (stream = stdout; stream; stream = stream->next)
        if (stream->can_write && !lock_and_flush(stream))
            written = false;
    return written ? 0 : EOF;
}

void __stream_show_pending(FILE *stream)
{
    if (stream->is_writing && __atomic_load_n(&stream->end, __ATOMIC_RELAXED) > 0)
        lock_and_flush(stream);
}

void __streams_finish(void)
{
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, NULL);
    for (FILE *stream = stdout; stream; stream = stream->next)
        __stream_show_pending(stream);
}

int __stream_close(FILE *stream)
{
    __stream_lock(stream);
    bool was_open = stream->descriptor >= 0;
    bool has_failed = !__stream_flush(stream);
    if (!was_open || __posix_server)
        has_failed |= __posix_result(was_open ? ASK(close, stream->descriptor) : -EBADF) < 0;
    stream->descriptor = -1;
    stream->can_read = stream->can_write = stream->is_writing = false;
    stream->start = stream->end = 0;
    __stream_unlock(stream);
    if (was_open && stream != stdin && stream != stdout && stream != stderr)
        __atomic_store_n(&stream->is_spare, true, __ATOMIC_RELEASE);
    return has_failed ? EOF : 0;
}

int fclose(FILE *stream)
{
    return __stream_close(stream);
}

/* The stream keeps its own buffer, as the standard allows. */
int setvbuf(FILE *stream, char *buffer, int mode, size_t size)
{
    (void)buffer, (void)size;
    if (mode != _IOFBF && mode != _IOLBF && mode != _IONBF)
        return fail(EINVAL);
    stream->mode = mode;
    return 0;
}

void setbuf(FILE *stream, char *buffer)
{
    stream->mode = buffer ? _IOFBF : _IONBF;
}

void setlinebuf(FILE *stream)
{
    stream->mode = _IOLBF;
}

int feof(FILE *stream)
{
    return stream->at_end;
}

int ferror(FILE *stream)
{
    return stream->failed;
}

void clearerr(FILE *stream)
{
    stream->at_end = stream->failed = false;
}

int fileno(FILE *stream)
{
    return stream->descriptor < 0 ? fail(EBADF) : stream->descriptor;
}
