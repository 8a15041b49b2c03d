/* Reading and writing. The server knows what each descriptor is; if that is one of the process's
 * three streams, the bytes go straight to the stream's own server. */
#define _GNU_SOURCE
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/uio.h>
#include <unistd.h>

#include "call.h"

bool __input_is_ready(void)
{
    static il_handle readable;
    if (readable <= 0)
        readable = il_stream_watch(IL_STDIN);
    return il_wait(readable, IL_NO_WAIT) != IL_TIMED_OUT;
}

static long read_stream(void *data, size_t size)
{
    /* Only a call with a deadline can be broken off. Handlers run even though stdin is locked. */
    il_time deadline = __signals_take ? INT64_MAX : IL_FOREVER;
    unsigned held = upcalls_let_in();
    long result = INTERRUPTIBLE(il_stream_read(IL_STDIN, data, size, deadline), BY_PLAIN_HANDLER);
    __upcalls_held = held;
    return result >= 0                ? result
           : result == IL_INTERRUPTED ? -ECANCELED
           : result == IL_UPCALLED    ? -EINTR
                                      : -EIO;
}

long __read(int descriptor, void *data, size_t size, off_t offset)
{
    long result = descriptor == STDIN_FILENO ? POSIX_STREAM : -EBADF;
    if (__posix_server || offset != POSIX_OWN_OFFSET)
        result = __posix_wait(&(struct posix_call){REQUEST(read, descriptor, data, size, offset)},
                              BY_PLAIN_HANDLER, true);
    if (result == POSIX_STREAM + POSIX_STREAM_NO_WAIT)
        return __input_is_ready() ? read_stream(data, size) : -EAGAIN;
    return result == POSIX_STREAM ? read_stream(data, size) : result;
}

long __write(int descriptor, const void *data, size_t size, off_t offset, bool is_cancellable)
{
    long result = descriptor == STDOUT_FILENO || descriptor == STDERR_FILENO
                      ? POSIX_STREAM + descriptor
                      : -EBADF;
    if (__posix_server || offset != POSIX_OWN_OFFSET)
        result = __posix_wait(
            &(struct posix_call){REQUEST(write, descriptor, data, size, offset), data, size, 0},
            BY_PLAIN_HANDLER, is_cancellable);
    if (result >= POSIX_STREAM + 2 * POSIX_STREAM_NO_WAIT)
        return result;
    result = il_stream_write((il_handle)(result - POSIX_STREAM) % POSIX_STREAM_NO_WAIT, data, size);
    return result >= 0 ? result : result == IL_PEER_GONE ? -EPIPE : -EIO;
}

ssize_t read(int descriptor, void *data, size_t size)
{
    return __posix_result(__read(descriptor, data, size, POSIX_OWN_OFFSET));
}

ssize_t write(int descriptor, const void *data, size_t size)
{
    cancel_test();
    return __posix_result(__write(descriptor, data, size, POSIX_OWN_OFFSET, true));
}

ssize_t pread(int descriptor, void *data, size_t size, off_t offset)
{
    return __posix_result(offset < 0 ? -EINVAL : __read(descriptor, data, size, offset));
}

ssize_t pwrite(int descriptor, const void *data, size_t size, off_t offset)
{
    return __posix_result(offset < 0 ? -EINVAL : __write(descriptor, data, size, offset, true));
}

/* Through one buffer, so that it is one read or write. */
static ssize_t transfer_parts(int descriptor, const struct iovec *parts, int count, bool writes)
{
    size_t size = 0, done = 0;
    for (int i = 0; i < count; i++)
        if (parts[i].iov_len > SSIZE_MAX || (size += parts[i].iov_len) > SSIZE_MAX)
            return fail(EINVAL);
    char *buffer = count < 0 || count > IOV_MAX ? NULL : malloc(size + 1);
    if (!buffer)
        return fail(count < 0 || count > IOV_MAX ? EINVAL : ENOMEM);
    for (int i = 0; i < count && writes; done += parts[i++].iov_len)
        memcpy(buffer + done, parts[i].iov_base, parts[i].iov_len);
    long result = writes ? __write(descriptor, buffer, size, POSIX_OWN_OFFSET, true)
                         : __read(descriptor, buffer, size, POSIX_OWN_OFFSET);
    for (int i = 0; i < count && (long)done < result && !writes; done += parts[i++].iov_len)
        memcpy(parts[i].iov_base, buffer + done,
               result - done < parts[i].iov_len ? result - done : parts[i].iov_len);
    free(buffer);
    return __posix_result(result);
}

ssize_t readv(int descriptor, const struct iovec *parts, int count)
{
    return transfer_parts(descriptor, parts, count, false);
}

ssize_t writev(int descriptor, const struct iovec *parts, int count)
{
    return transfer_parts(descriptor, parts, count, true);
}

int isatty(int descriptor)
{
    long stream = descriptor >= STDIN_FILENO && descriptor <= STDERR_FILENO
                      ? POSIX_STREAM + descriptor
                      : -EBADF;
    if (__posix_server)
        stream = ASK(fcntl, descriptor, POSIX_GET_STREAM);
    if (stream <= POSIX_STREAM + IL_STDERR &&
        il_stream_is_terminal((il_handle)(stream - POSIX_STREAM)))
        return 1;
    errno = stream == -EBADF ? EBADF : ENOTTY;
    return 0;
}

int close(int descriptor)
{
    return (int)DO(close, descriptor);
}

int dup(int descriptor)
{
    return (int)DO(fcntl, descriptor, F_DUPFD, 0);
}

int dup2(int descriptor, int copy)
{
    return (int)DO(dup, descriptor, copy, false);
}

int dup3(int descriptor, int copy, int flags)
{
    return descriptor == copy || flags & ~O_CLOEXEC ? fail(EINVAL)
                                                    : (int)DO(dup, descriptor, copy, flags);
}

int pipe(int ends[2])
{
    return (int)DO(pipe, ends, 0, SITE);
}

int pipe2(int ends[2], int flags)
{
    return (int)DO(pipe, ends, flags, SITE);
}

int fcntl(int descriptor, int command, ...)
{
    va_list arguments;
    va_start(arguments, command);
    long argument = va_arg(arguments, long);
    va_end(arguments);
    if (command == F_SETLKW)
        return (int)AWAIT(BY_PLAIN_HANDLER, REQUEST(lock, descriptor, command, argument));
    if (command == F_SETLK || command == F_GETLK)
        return (int)DO(lock, descriptor, command, argument);
    return command < 0 ? fail(EINVAL) : (int)DO(fcntl, descriptor, command, argument);
}

int lockf(int descriptor, int command, off_t length)
{
    struct flock range = {command == F_ULOCK ? F_UNLCK : F_WRLCK, SEEK_CUR, 0, length, 0};
    if (command == F_LOCK)
        return (int)AWAIT(BY_PLAIN_HANDLER, REQUEST(lock, descriptor, F_SETLKW, &range));
    if (command == F_ULOCK || command == F_TLOCK)
        return (int)DO(lock, descriptor, F_SETLK, &range);
    if (command != F_TEST)
        return fail(EINVAL);
    return DO(lock, descriptor, F_GETLK, &range) < 0
               ? -1
               : fail_if(range.l_type == F_UNLCK ? 0 : EACCES);
}

int flock(int descriptor, int operation)
{
    return (int)AWAIT(BY_PLAIN_HANDLER, REQUEST(flock, descriptor, operation));
}
