/* Locks on files: readers and writers, for each range of bytes. fcntl's belong to a process.
 * flock's belong to an open file and cover all of it; as on Linux, the two kinds do not see each
 * other. */
#include <sys/param.h>

#include "servers/posix/core/watch.h"
#include "servers/posix/file/descriptor.h"

enum { MOST_LOCKS = 4096 }; /* on one file */

struct lock {
    struct list link;
    const void *owner;
    bool is_flock;
    int type;
    off_t start, end;
    pid_t taken_by;
};

static bool conflicts(const struct lock *held, const struct lock *wanted)
{
    return held->is_flock == wanted->is_flock && held->owner != wanted->owner &&
           held->start < wanted->end && wanted->start < held->end &&
           (held->type == F_WRLCK || wanted->type == F_WRLCK);
}

static const struct lock *obstacle(const struct node *node, const struct lock *wanted)
{
    list_for_each (held, &node->locks, struct lock, link)
        if (wanted->type != F_UNLCK && conflicts(held, wanted))
            return held;
    return NULL;
}

static void discard(struct lock *lock)
{
    list_remove(&lock->link);
    quota_free(lock);
}

void locks_release(struct node *node, const void *owner)
{
    for (struct list *link = node->locks.next; link != &node->locks;) {
        struct lock *lock = container_of(link, struct lock, link);
        link = link->next;
        if (lock->owner == owner) {
            discard(lock);
            call_wake_all(&node->lock_waiters);
        }
    }
}

/* The owner's locks of the same type merge with the new one, and its others give way. */
static long apply(struct node *node, struct lock wanted)
{
    size_t count = 0;
    for (const struct list *link = node->locks.next; link != &node->locks; link = link->next)
        count++;
    struct lock *new = count < MOST_LOCKS ? quota_allocate(sizeof *new) : NULL,
                *tail = quota_allocate(sizeof *tail);
    if (!new || !tail) {
        quota_free(new);
        quota_free(tail);
        return -ENOLCK;
    }

    tail->owner = NULL;
    for (struct list *link = node->locks.next; link != &node->locks;) {
        struct lock *lock = container_of(link, struct lock, link);
        link = link->next;
        if (lock->owner != wanted.owner || lock->end < wanted.start || wanted.end < lock->start)
            continue;
        if (lock->type == wanted.type) {
            wanted.start = MIN(wanted.start, lock->start);
            wanted.end = MAX(wanted.end, lock->end);
        } else if (lock->end > wanted.end) {
            *tail = *lock;
            tail->start = wanted.end;
        }
        if (lock->start < wanted.start)
            lock->end = wanted.start;
        else
            discard(lock);
    }

    *new = wanted;
    list_append(&node->locks, &new->link);
    list_append(&node->locks, &tail->link);
    if (wanted.type == F_UNLCK)
        discard(new);
    if (!tail->owner)
        discard(tail);
    call_wake_all(&node->lock_waiters);
    return 0;
}

/* ---- Waiting. What a parked call wants is in its arguments: type, start and end ---- */

static struct lock wanted_by(const struct call *call)
{
    bool is_flock = call->number == POSIX_flock;
    return (struct lock){.owner = is_flock ? (void *)call->file : call->process,
                         .is_flock = is_flock,
                         .type = (int)call->arguments[3],
                         .start = call->arguments[4],
                         .end = call->arguments[5],
                         .taken_by = call->process->id};
}

static void want(struct call *call, int type, off_t start, off_t end)
{
    call->arguments[3] = type;
    call->arguments[4] = start;
    call->arguments[5] = end;
    call->done = true;
}

static bool is_in_the_way(const struct process *process, const struct call *call)
{
    struct lock wanted = wanted_by(call);
    list_for_each (held, &call->file->node->locks, struct lock, link)
        if (held->taken_by == process->id && conflicts(held, &wanted))
            return true;
    return false;
}

static enum il_waker describe(const struct call *call, struct phrase *phrase)
{
    const struct entry *entry = call->file->node->entry;
    say(phrase, "for a lock on the file \"%s\", which ", entry ? entry->name : "");
    return say_who(phrase, call, is_in_the_way, "hold");
}

/* Follows who waits for whom, from the holder of what `call` wants. */
static bool leads_to(const struct call *call, const struct process *goal, int steps_left)
{
    struct lock wanted = wanted_by(call);
    const struct lock *held = obstacle(call->file->node, &wanted);
    const struct process *holder = held ? held->owner : NULL;
    if (!holder || holder == goal || steps_left == 0)
        return holder == goal;
    list_for_each (thread, &holder->threads, struct thread, link)
        if (call_is_parked(&thread->call) && thread->call.number == POSIX_lock)
            return leads_to(&thread->call, goal, steps_left - 1);
    return false;
}

static long acquire(struct call *call, bool waits)
{
    struct node *node = call->file->node;
    struct lock wanted = wanted_by(call);
    if (!obstacle(node, &wanted))
        return apply(node, wanted);
    if (!waits)
        return -EAGAIN;
    if (!wanted.is_flock && leads_to(call, call->process, POSIX_PROCESS_LIMIT))
        return -EDEADLK;
    return call_park(call, &node->lock_waiters, IL_FOREVER, describe, NULL);
}

static long read_range(struct call *call, const struct flock *range)
{
    const struct file *file = call->file;
    if ((unsigned)range->l_type > F_UNLCK || (unsigned)range->l_whence > SEEK_END)
        return -EINVAL;
    off_t here = file->node->type->can_seek ? file->offset : 0;
    off_t start = range->l_whence == SEEK_SET   ? 0
                  : range->l_whence == SEEK_CUR ? here
                                                : (off_t)file->node->size,
          other;
    if (__builtin_add_overflow(start, range->l_start, &start) ||
        __builtin_add_overflow(start, range->l_len, &other))
        return -EOVERFLOW;
    want(call, range->l_type, MIN(start, other), range->l_len ? MAX(start, other) : LONG_MAX);
    return MIN(start, other) < 0 ? -EINVAL : 0;
}

long posix_lock(struct call *call, int number, int command, address range_at)
{
    TRY(descriptor_hold(call, number));
    if (call->done) /* a lock would outlive a descriptor that was closed meanwhile */
        return descriptor_file(call->process, number) == call->file ? acquire(call, true) : -EBADF;
    struct flock range;
    TRY(call_read(call, range_at, &range, sizeof range));
    TRY(read_range(call, &range));
    if (command != F_GETLK) {
        bool is_allowed =
            range.l_type == F_UNLCK ||
            (range.l_type == F_RDLCK ? file_can_read(call->file) : file_can_write(call->file));
        return is_allowed ? acquire(call, command == F_SETLKW) : -EBADF;
    }
    if (range.l_type == F_UNLCK)
        return -EINVAL;

    struct lock wanted = wanted_by(call);
    const struct lock *held = obstacle(call->file->node, &wanted);
    range.l_type = (short)(held ? held->type : F_UNLCK);
    if (held) {
        range.l_whence = SEEK_SET;
        range.l_start = held->start;
        range.l_len = held->end == LONG_MAX ? 0 : held->end - held->start;
        range.l_pid = held->taken_by;
    }
    return call_write(call, range_at, &range, sizeof range);
}

long posix_flock(struct call *call, int number, int operation)
{
    int kind = operation & ~LOCK_NB;
    if (kind != LOCK_SH && kind != LOCK_EX && kind != LOCK_UN)
        return -EINVAL;
    TRY(descriptor_hold(call, number));
    want(call, kind == LOCK_SH ? F_RDLCK : kind == LOCK_EX ? F_WRLCK : F_UNLCK, 0, LONG_MAX);
    struct lock wanted = wanted_by(call);
    if (obstacle(call->file->node,
                 &wanted)) /* or two readers who both want to write would be stuck */
        locks_release(call->file->node, call->file);
    return acquire(call, !(operation & LOCK_NB));
}
