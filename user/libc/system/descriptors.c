/* Descriptors 0, 1 and 2 are the handles of the standard streams. */
#include <unistd.h>

#include "../thread/cancel.h"
#include "fail.h"

ssize_t read(int descriptor, void *data, size_t size)
{
    if (descriptor != STDIN_FILENO)
        return fail(EBADF);
    long result = CANCELLABLE(il_stream_read(IL_STDIN, data, size, IL_FOREVER));
    if (result == IL_INTERRUPTED)
        cancel_test();
    return result >= 0 ? result : fail(result == IL_INTERRUPTED ? EINTR : EIO);
}

ssize_t write(int descriptor, const void *data, size_t size)
{
    if (descriptor != STDOUT_FILENO && descriptor != STDERR_FILENO)
        return fail(EBADF);
    cancel_test();
    long result = il_stream_write(descriptor, data, size);
    return result >= 0 ? result : fail(result == IL_PEER_GONE ? EPIPE : EIO);
}

int isatty(int descriptor)
{
    bool exists = descriptor >= STDIN_FILENO && descriptor <= STDERR_FILENO;
    if (exists && il_stream_is_terminal(descriptor))
        return 1;
    errno = exists ? ENOTTY : EBADF;
    return 0;
}
