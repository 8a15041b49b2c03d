/* Waiting for any of several files. All such calls share one queue, and look again at any change.
 */
#include <sys/param.h>

#include "servers/posix/core/watch.h"
#include "servers/posix/file/descriptor.h"

struct list pollers = LIST_EMPTY(pollers);

static short events_of(const struct process *process, const struct pollfd *entry)
{
    const struct file *file = descriptor_file(process, entry->fd);
    if (!file)
        return entry->fd < 0 ? 0 : POLLNVAL;
    int ready = file->node->type->readiness ? file->node->type->readiness(file) : POLLIN | POLLOUT;
    ready |= (ready & POLLIN ? POLLRDNORM : 0) | (ready & POLLOUT ? POLLWRNORM : 0);
    int wanted = (entry->events & ~POSIX_POLL_INPUT) | POLLERR | POLLHUP;
    return (short)(ready & (wanted & (POLLIN | POLLRDNORM) ? wanted | POSIX_POLL_INPUT : wanted));
}

static enum il_waker describe(const struct call *call, struct phrase *phrase)
{
    long count = call->arguments[1];
    say(phrase, "in poll or select, for %s%ld descriptor%s", count > 1 ? "any of " : "", count,
        count == 1 ? "" : "s");
    return IL_WOKEN_BY_ANY_JOB;
}

/* Gives how many are ready. It returns soon if one is standard input, which we cannot see. */
long posix_poll(struct call *call, address entries_at, size_t count, il_time deadline)
{
    if (count > POSIX_OPEN_LIMIT)
        return -EINVAL;
    struct pollfd entries[count + 1];
    TRY(call_read(call, entries_at, entries, count * sizeof *entries));
    long ready = 0;
    for (struct pollfd *entry = entries; entry < entries + count; entry++) {
        entry->revents = events_of(call->process, entry);
        ready += (entry->revents & ~POSIX_POLL_INPUT) != 0;
        if (entry->revents & POSIX_POLL_INPUT)
            call->arguments[2] = (long)(deadline = MIN(deadline, world_now() + POSIX_POLL_PERIOD));
    }
    long result = ready ? 0 : call_park(call, &pollers, deadline, describe, NULL);
    if (result != -ETIMEDOUT)
        TRY(result);
    TRY(call_write(call, entries_at, entries, count * sizeof *entries));
    return ready;
}
