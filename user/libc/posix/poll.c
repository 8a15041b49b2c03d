/* poll, and select on top of it. */
#include <poll.h>
#include <sys/select.h>

#include "../signal/mask.h"
#include "../sync/deadline.h"
#include "call.h"

/* The server cannot see standard input. It marks that, and answers soon so that we can look. */
static long poll_once(struct pollfd *entries, nfds_t count, il_time deadline)
{
    long ready = __posix_wait(&(struct posix_call){REQUEST(poll, entries, count, deadline)},
                              BY_ANY_HANDLER, true);
    for (nfds_t i = 0; i < count && ready >= 0; i++) {
        if (entries[i].revents & POSIX_POLL_INPUT) {
            entries[i].revents =
                (short)(__input_is_ready() ? entries[i].events & (POLLIN | POLLRDNORM) : 0);
            ready += entries[i].revents != 0;
        }
    }
    return ready;
}

/* Upcalls are held, so that no handler slips in between two of the calls. */
static long poll_until(struct pollfd *entries, nfds_t count, il_time deadline, const sigset_t *mask)
{
    if (deadline == BAD_DEADLINE)
        return fail(EINVAL);
    upcalls_hold();
    uint64_t usual = __self->signal_mask;
    if (mask)
        __self->signal_mask = blockable(mask);
    long ready = poll_once(entries, count, IL_NO_WAIT);
    while (ready == 0 && il_now() < deadline)
        ready = poll_once(entries, count, deadline);
    if (mask)
        tell_mask(usual);
    upcalls_release();
    return __posix_result(ready);
}

int poll(struct pollfd *entries, nfds_t count, int milliseconds)
{
    return (int)poll_until(entries, count,
                           milliseconds < 0 ? IL_FOREVER : il_now() + milliseconds * IL_MILLISECOND,
                           NULL);
}

enum { SETS = 3 };

static int select_until(int count, fd_set *const sets[SETS], il_time deadline, const sigset_t *mask)
{
    static const short asked[SETS] = {POLLIN, POLLOUT, POLLPRI};
    static const short telling[SETS] = {POLLIN | POLLHUP | POLLERR, POLLOUT | POLLERR, POLLPRI};
    if (count < 0 || count > FD_SETSIZE)
        return fail(EINVAL);
    struct pollfd entries[count + 1], *end = entries;
    for (int descriptor = 0; descriptor < count; descriptor++) {
        *end = (struct pollfd){.fd = descriptor};
        for (int set = 0; set < SETS; set++)
            if (sets[set] && FD_ISSET(descriptor, sets[set]))
                end->events = (short)(end->events | asked[set]);
        end += end->events != 0;
    }
    if (poll_until(entries, end - entries, deadline, mask) < 0)
        return -1;

    for (const struct pollfd *entry = entries; entry < end; entry++)
        if (entry->revents & POLLNVAL)
            return fail(EBADF);
    int ready = 0;
    for (const struct pollfd *entry = entries; entry < end; entry++) {
        for (int set = 0; set < SETS; set++) {
            if (entry->events & asked[set] && entry->revents & telling[set])
                ready++;
            else if (sets[set])
                FD_CLR(entry->fd, sets[set]);
        }
    }
    return ready;
}

/* As on Linux, *duration is left at what remains of it. */
int select(int count, fd_set *readable, fd_set *writable, fd_set *exceptional,
           struct timeval *duration)
{
    il_time deadline = IL_FOREVER;
    if (duration)
        deadline = __deadline_after(&(struct timespec){
            duration->tv_sec + duration->tv_usec / 1000000, duration->tv_usec % 1000000 * 1000});
    int ready = select_until(count, (fd_set *[]){readable, writable, exceptional}, deadline, NULL);
    if (duration && deadline != BAD_DEADLINE) {
        struct timespec left = __time_until(deadline);
        *duration = (struct timeval){left.tv_sec, left.tv_nsec / 1000};
    }
    return ready;
}

int pselect(int count, fd_set *readable, fd_set *writable, fd_set *exceptional,
            const struct timespec *duration, const sigset_t *mask)
{
    return select_until(count, (fd_set *[]){readable, writable, exceptional},
                        duration ? __deadline_after(duration) : IL_FOREVER, mask);
}
