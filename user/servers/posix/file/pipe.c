/* A pipe is a bounded buffer of bytes, with a condition for each side. A FIFO is a pipe with a
 * name. */
#include <string.h>
#include <sys/param.h>

#include "servers/posix/core/watch.h"
#include "servers/posix/file/descriptor.h"
#include "servers/posix/process/signals.h"

struct pipe {
    char *ring; /* grows with its use, up to PIPE_SIZE */
    size_t capacity, first, count;
    unsigned readers, writers;
    struct list not_empty, not_full, openers;
    size_t readers_ever, writers_ever; /* an open waits for one to come, even if that goes again */
    address made_at;
};

static void changed(struct list *condition)
{
    call_wake_all(condition);
    call_wake_all(&pollers);
}

static bool holds_other_end(const struct process *process, const struct call *call)
{
    return descriptors_reach(process, call->file->node, call->number == POSIX_read);
}

static enum il_waker describe(const struct call *call, struct phrase *phrase)
{
    const struct node *node = call->file->node;
    bool reads =
        call->number == POSIX_open ? file_can_read(call->file) : call->number == POSIX_read;
    say(phrase, call->number == POSIX_open ? "to open the "
                : reads                    ? "to read the "
                                           : "to write to the full ");
    if (node->entry) {
        say(phrase, "FIFO \"%s\"", node->entry->name);
    } else {
        say(phrase, "pipe");
        say_origin(phrase, node->pipe->made_at);
    }
    if (call->number == POSIX_open) {
        say(phrase, ", which nobody opens for %s", reads ? "writing" : "reading");
        return IL_WOKEN_BY_ANY_JOB;
    }
    say(phrase, ", whose %s end ", reads ? "writing" : "reading");
    enum il_waker waker = say_who(phrase, call, holds_other_end, "hold");
    return node->links ? IL_WOKEN_BY_ANY_JOB : waker;
}

static long await(struct call *call, struct list *condition)
{
    return call->file->flags & O_NONBLOCK ? -EAGAIN
                                          : call_park(call, condition, IL_FOREVER, describe, NULL);
}

static long pipe_read(struct call *call, struct file *file, address to, size_t size, off_t offset)
{
    (void)offset;
    struct pipe *pipe = file->node->pipe;
    if (pipe->count == 0 || size == 0)
        return pipe->writers == 0 || size == 0 ? 0 : await(call, &pipe->not_empty);

    size = MIN(size, pipe->count);
    size_t before_end = MIN(size, pipe->capacity - pipe->first);
    TRY(call_write(call, to, pipe->ring + pipe->first, before_end));
    TRY(call_write(call, to + before_end, pipe->ring, size - before_end));
    if (call_answer(call, (long)size)) {
        pipe->count -= size;
        pipe->first = pipe->count ? (pipe->first + size) % pipe->capacity : 0;
        changed(&pipe->not_full);
    }
    return ANSWERED;
}

static bool grow(struct pipe *pipe, size_t needed)
{
    size_t capacity = MIN(MAX(2 * needed, 256), PIPE_SIZE);
    char *ring = quota_allocate(capacity);
    if (!ring)
        return false;
    for (size_t i = 0; i < pipe->count; i++)
        ring[i] = pipe->ring[(pipe->first + i) % pipe->capacity];
    quota_free(pipe->ring);
    pipe->ring = ring;
    pipe->capacity = capacity;
    pipe->first = 0;
    return true;
}

static long put(struct call *call, struct pipe *pipe, address from, size_t size)
{
    if (pipe->count + size > pipe->capacity && !grow(pipe, pipe->count + size))
        return -ENOMEM;
    size_t next = (pipe->first + pipe->count) % pipe->capacity,
           before_end = MIN(size, pipe->capacity - next);
    TRY(call_read(call, from, pipe->ring + next, before_end));
    TRY(call_read(call, from + before_end, pipe->ring, size - before_end));
    pipe->count += size;
    call->done += size;
    changed(&pipe->not_empty);
    return 0;
}

/* Up to PIPE_BUF bytes go in together or not at all. More may be mixed with other writers'. */
static long pipe_write(struct call *call, struct file *file, address from, size_t size,
                       off_t offset)
{
    (void)offset;
    struct pipe *pipe = file->node->pipe;
    size_t room = PIPE_SIZE - pipe->count;
    long result = 0;
    if (size == 0)
        return 0;
    if (pipe->readers == 0) {
        signal_send(call->process, call->thread,
                    &(siginfo_t){.si_signo = SIGPIPE, .si_pid = call->process->id});
        result = -EPIPE;
    } else if (room >= (size <= PIPE_BUF ? size : 1)) {
        result = put(call, pipe, from + call->done, MIN(size - call->done, room));
    }
    if (result == 0 && call->done < size)
        result = await(call, &pipe->not_full);
    return result != PARKED && call->done > 0 ? (long)call->done : result;
}

/* An open file's offset is how many of the other side had come before it. */
static int readiness(const struct file *file)
{
    const struct pipe *pipe = file->node->pipe;
    bool writers_have_left = pipe->writers == 0 && pipe->writers_ever > (size_t)file->offset;
    int reading = (pipe->count > 0 ? POLLIN : 0) | (writers_have_left ? POLLHUP : 0);
    int writing =
        (PIPE_SIZE - pipe->count >= PIPE_BUF ? POLLOUT : 0) | (pipe->readers ? 0 : POLLERR);
    return (file_can_read(file) ? reading : 0) | (file_can_write(file) ? writing : 0);
}

static long opened(struct file *file)
{
    struct pipe *pipe = file->node->pipe;
    if (!file_can_read(file) && file->flags & O_NONBLOCK && !(pipe && pipe->readers))
        return -ENXIO;
    if (!pipe && !(pipe = quota_allocate(sizeof *pipe)))
        return -ENFILE;
    if (!file->node->pipe)
        *pipe = (struct pipe){.not_empty = LIST_EMPTY(pipe->not_empty),
                              .not_full = LIST_EMPTY(pipe->not_full),
                              .openers = LIST_EMPTY(pipe->openers)};
    file->node->pipe = pipe;

    file->offset = (off_t)(file_can_read(file) ? pipe->writers_ever - pipe->writers
                                               : pipe->readers_ever - pipe->readers);
    pipe->readers += file_can_read(file);
    pipe->readers_ever += file_can_read(file);
    pipe->writers += file_can_write(file);
    pipe->writers_ever += file_can_write(file);
    changed(&pipe->openers);
    return 0;
}

/* Opening a FIFO is a rendezvous. */
static long settle(struct call *call, struct file *file)
{
    struct pipe *pipe = file->node->pipe;
    size_t others_ever = file_can_read(file) ? pipe->writers_ever : pipe->readers_ever;
    return others_ever > (size_t)file->offset || file->flags & O_NONBLOCK
               ? 0
               : await(call, &pipe->openers);
}

static void closed(struct file *file)
{
    struct pipe *pipe = file->node->pipe;
    pipe->readers -= file_can_read(file);
    pipe->writers -= file_can_write(file);
    changed(&pipe->not_empty);
    changed(&pipe->not_full);
    if (pipe->readers == 0 && pipe->writers == 0) {
        quota_free(pipe->ring);
        quota_free(pipe);
        file->node->pipe = NULL;
    }
}

const struct file_type pipe_type = {.read = pipe_read,
                                    .write = pipe_write,
                                    .readiness = readiness,
                                    .opened = opened,
                                    .settle = settle,
                                    .closed = closed};

long posix_pipe(struct call *call, address numbers_at, int flags, address site)
{
    if (flags & ~(O_CLOEXEC | O_NONBLOCK))
        return -EINVAL;
    int numbers[2];
    TRY(numbers[0] = (int)descriptor_find_free(call->process, 0));
    TRY(numbers[1] = (int)descriptor_find_free(call->process, numbers[0] + 1));
    TRY(call_write(call, numbers_at, numbers, sizeof numbers));
    struct node *node = node_create(S_IFIFO | 0600, &pipe_type);
    if (!node)
        return -ENFILE;
    long result = file_open(node, O_RDONLY | flags, &call->file);
    struct file *writing = NULL;
    if (result == 0)
        result = file_open(node, O_WRONLY | flags, &writing);
    if (result == 0) {
        node->pipe->made_at = site;
        descriptor_set(call->process, numbers[0], call->file, flags & O_CLOEXEC);
        descriptor_set(call->process, numbers[1], writing, flags & O_CLOEXEC);
        file_release(writing);
    }
    node_release(node);
    return result;
}
