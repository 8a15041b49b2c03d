/* The handler shares no variable at all. It writes a byte into a pipe, which remembers that for a
 * thread that comes later. So the handler is a mere prologue, and the thread does the rest. */
#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "wheel.h"

static int ends[2];

static void notch(void)
{
    int interrupted_errno = errno;
    write(ends[1], "", 1);
    errno = interrupted_errno;
}

static int collect(void)
{
    char bytes[64];
    ssize_t count;
    a_signal_comes("just before the read");
    do
        count = read(ends[0], bytes, sizeof bytes);
    while (count < 0 && errno == EINTR);
    a_signal_comes("just after the read");
    return (int)count;
}

void self_pipe(void)
{
    require(pipe(ends) == 0, "there is no pipe to be had");
    fcntl(ends[1], F_SETFL, O_NONBLOCK); /* a handler must not wait for the thread under it */
    turn_wheel(notch, collect);
}
