/* POSIX message queues: a bounded buffer in the order of priority. Each is a file in /dev/mqueue.
 */
#include <mqueue.h>

#include "servers/posix/core/watch.h"
#include "servers/posix/file/descriptor.h"
#include "servers/posix/ipc/letter.h"
#include "servers/posix/process/signals.h"

enum { USUAL_COUNT = 10, USUAL_SIZE = 8192, MOST_BYTES = 16 * 1024 * 1024 };

struct mqueue {
    struct mq_attr attributes;
    struct list letters, not_empty, not_full;
    struct process *notified; /* of the next message that comes to the empty queue */
    siginfo_t notice;
};

static long refuse(struct call *call, struct file *file, address data, size_t size, off_t offset)
{
    (void)call, (void)file, (void)data, (void)size, (void)offset;
    return -EINVAL;
}

static int readiness(const struct file *file)
{
    const struct mq_attr *attributes = &file->node->mqueue->attributes;
    return (attributes->mq_curmsgs > 0 ? POLLIN : 0) |
           (attributes->mq_curmsgs < attributes->mq_maxmsg ? POLLOUT : 0);
}

static void destroy(struct node *node)
{
    if (node->mqueue)
        letters_free(&node->mqueue->letters);
    quota_free(node->mqueue);
}

const struct file_type mqueue_type = {
    .read = refuse, .write = refuse, .readiness = readiness, .destroy = destroy};

static long create(struct call *call, struct place *place, mode_t mode, address attributes_at)
{
    struct mq_attr wanted = {.mq_maxmsg = USUAL_COUNT, .mq_msgsize = USUAL_SIZE};
    if (attributes_at)
        TRY(call_read(call, attributes_at, &wanted, sizeof wanted));
    if (wanted.mq_maxmsg <= 0 || wanted.mq_msgsize <= 0 ||
        wanted.mq_maxmsg > MOST_BYTES / wanted.mq_msgsize)
        return -EINVAL;
    struct mqueue *queue = quota_allocate(sizeof *queue);
    long result = queue ? tree_create(place, S_IFREG | (mode & ACCESSPERMS & ~call->process->umask),
                                      &mqueue_type)
                        : -ENOSPC;
    if (result < 0) {
        quota_free(queue);
        return result;
    }
    *queue = (struct mqueue){.attributes = {0, wanted.mq_maxmsg, wanted.mq_msgsize, 0},
                             .letters = LIST_EMPTY(queue->letters),
                             .not_empty = LIST_EMPTY(queue->not_empty),
                             .not_full = LIST_EMPTY(queue->not_full)};
    place->node->mqueue = queue;
    return 0;
}

long posix_mq_open(struct call *call, address path_at, int flags, mode_t mode,
                   address attributes_at)
{
    struct place place;
    long number =
        (flags & O_ACCMODE) == O_ACCMODE ? -EINVAL : descriptor_find_free(call->process, 0);
    TRY(number);
    TRY(tree_find(call, AT_FDCWD, path_at, &place));
    if (place.folder != tree_mqueues || (place.node && !place.node->mqueue))
        return -EINVAL;
    if (place.node && flags & O_CREAT && flags & O_EXCL)
        return -EEXIST;
    if (!place.node)
        TRY(flags & O_CREAT ? create(call, &place, mode, attributes_at) : -ENOENT);
    TRY(file_open(place.node, flags, &call->file));
    return descriptor_set(call->process, number, call->file, true);
}

static long hold(struct call *call, int number, struct mqueue **queue)
{
    TRY(descriptor_hold(call, number));
    *queue = call->file->node->mqueue;
    return *queue ? 0 : -EBADF;
}

static enum il_waker describe(const struct call *call, struct phrase *phrase)
{
    const struct entry *entry = call->file->node->entry;
    say(phrase, "for %s in the queue \"/%s\"", call->number == POSIX_mq_send ? "room" : "a message",
        entry ? entry->name : "");
    return IL_WOKEN_BY_ANY_JOB;
}

static long await(struct call *call, struct list *condition, il_time deadline)
{
    return call->file->flags & O_NONBLOCK ? -EAGAIN
                                          : call_park(call, condition, deadline, describe, NULL);
}

static void notify(struct mqueue *queue, const struct process *sender)
{
    struct process *process = queue->notified;
    queue->notified = NULL;
    queue->notice.si_pid = sender->id;
    watch_activity(process->job);
    if (queue->notice.si_signo)
        signal_send(process, NULL, &queue->notice);
}

long posix_mq_send(struct call *call, int number, address text_at, size_t size, unsigned priority,
                   il_time deadline)
{
    struct mqueue *queue;
    TRY(priority >= MQ_PRIO_MAX ? -EINVAL : hold(call, number, &queue));
    if (!file_can_write(call->file))
        return -EBADF;
    if (size > (size_t)queue->attributes.mq_msgsize)
        return -EMSGSIZE;
    if (queue->attributes.mq_curmsgs == queue->attributes.mq_maxmsg)
        return await(call, &queue->not_full, deadline);

    struct letter *letter = letter_create(size);
    if (!letter)
        return -ENOMEM;
    if (call_read(call, text_at, letter->text, size) < 0) {
        letter_free(letter);
        return -EFAULT;
    }
    letter->rank = priority;
    struct list *place = queue->letters.previous;
    while (place != &queue->letters &&
           container_of(place, struct letter, link)->rank < letter->rank)
        place = place->previous;
    list_insert_after(place, &letter->link);
    if (queue->attributes.mq_curmsgs++ == 0 && queue->notified && list_is_empty(&queue->not_empty))
        notify(queue, call->process);
    call_wake_all(&queue->not_empty);
    call_wake_all(&pollers);
    return 0;
}

long posix_mq_receive(struct call *call, int number, address text_at, size_t size,
                      address priority_at, il_time deadline)
{
    struct mqueue *queue;
    TRY(hold(call, number, &queue));
    if (!file_can_read(call->file))
        return -EBADF;
    if (size < (size_t)queue->attributes.mq_msgsize)
        return -EMSGSIZE;
    if (queue->attributes.mq_curmsgs == 0)
        return await(call, &queue->not_empty, deadline);

    struct letter *letter = container_of(queue->letters.next, struct letter, link);
    TRY(call_write(call, text_at, letter->text, letter->size));
    if (priority_at)
        TRY(call_write(call, priority_at, &(unsigned){letter->rank}, sizeof(unsigned)));
    if (call_answer(call, (long)letter->size)) {
        letter_free(letter);
        queue->attributes.mq_curmsgs--;
        call_wake_all(&queue->not_full);
        call_wake_all(&pollers);
    }
    return ANSWERED;
}

long posix_mq_attributes(struct call *call, int number, address new_at, address old_at)
{
    struct mqueue *queue;
    TRY(hold(call, number, &queue));
    struct mq_attr old = queue->attributes, new;
    old.mq_flags = call->file->flags & O_NONBLOCK;
    if (new_at) {
        TRY(call_read(call, new_at, &new, sizeof new));
        call->file->flags = (call->file->flags & ~O_NONBLOCK) | (int)(new.mq_flags &O_NONBLOCK);
    }
    return old_at ? call_write(call, old_at, &old, sizeof old) : 0;
}

void mqueue_forget_notice(struct node *node, const struct process *process)
{
    if (node->mqueue->notified == process)
        node->mqueue->notified = NULL;
}

long posix_mq_notify(struct call *call, int number, int is_wanted, unsigned signal, void *value)
{
    struct mqueue *queue;
    TRY(signal >= NSIG ? -EINVAL : hold(call, number, &queue));
    if (!is_wanted) {
        mqueue_forget_notice(call->file->node, call->process);
        return 0;
    }
    if (queue->notified)
        return -EBUSY;
    queue->notified = call->process;
    queue->notice =
        (siginfo_t){.si_signo = (int)signal, .si_code = SI_MESGQ, .si_value.sival_ptr = value};
    return 0;
}
