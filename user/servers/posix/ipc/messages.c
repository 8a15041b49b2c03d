/* System V's message queues: a bounded buffer from which a receiver picks by type. */
#include <sys/msg.h>
#include <sys/param.h>

#include "servers/posix/ipc/ipc.h"
#include "servers/posix/ipc/letter.h"

enum {
    LARGEST_MESSAGE = 8192,
    USUAL_BYTES = 16384,
    MOST_BYTES = 1024 * 1024
}; /* the first two as on Linux */

struct queue {
    struct ipc ipc;
    struct msqid_ds status;
    struct list letters, senders, receivers;
};

static struct ipc_table queues;

long posix_msgget(struct call *call, key_t key, int flags, address site)
{
    (void)call;
    struct ipc *found;
    TRY(ipc_look_up(&queues, key, flags, &found));
    if (found)
        return found->id;
    struct queue *queue = quota_allocate(sizeof *queue);
    if (queue)
        *queue = (struct queue){.status.msg_qbytes = USUAL_BYTES,
                                .letters = LIST_EMPTY(queue->letters),
                                .senders = LIST_EMPTY(queue->senders),
                                .receivers = LIST_EMPTY(queue->receivers)};
    return ipc_add(&queues, (struct ipc *)queue, key, flags, site);
}

static enum il_waker describe(const struct call *call, struct phrase *phrase)
{
    const struct queue *queue = call->awaited;
    long type = call->arguments[3];
    if (call->number == POSIX_msgsnd)
        say(phrase, "for room in ");
    else if (type == 0)
        say(phrase, "for a message in ");
    else
        say(phrase, "for a message of %s %lu in ",
            type < 0                          ? "a type up to"
            : call->arguments[4] & MSG_EXCEPT ? "any type but"
                                              : "type",
            type < 0 ? -(unsigned long)type : (unsigned long)type);
    enum il_waker waker = ipc_say(phrase, "queue", &queue->ipc);
    say(phrase, ", which holds %lu", queue->status.msg_qnum);
    return waker;
}

long posix_msgsnd(struct call *call, int id, address message_at, size_t size, int flags)
{
    struct queue *queue = ipc_find(&queues, id);
    if (!queue || size > LARGEST_MESSAGE)
        return -EINVAL;
    struct letter *letter = letter_create(size);
    if (!letter)
        return -ENOMEM;
    struct msqid_ds *status = &queue->status;
    long result = call_read(call, message_at, &letter->rank, sizeof letter->rank + size);
    if (result == 0 && letter->rank < 1)
        result = -EINVAL;
    if (result == 0 &&
        (status->msg_cbytes + size > status->msg_qbytes || status->msg_qnum >= status->msg_qbytes))
        result = flags & IPC_NOWAIT ? -EAGAIN
                                    : call_park(call, &queue->senders, IL_FOREVER, describe, queue);
    if (result < 0) {
        letter_free(letter);
        return result;
    }

    list_append(&queue->letters, &letter->link);
    status->msg_cbytes += size;
    status->msg_qnum++;
    status->msg_lspid = call->process->id;
    status->msg_stime = ipc_now();
    call_wake_all(&queue->receivers);
    return 0;
}

static struct letter *choose(const struct queue *queue, long type, bool is_excluded)
{
    struct letter *lowest = NULL;
    list_for_each (letter, &queue->letters, struct letter, link) {
        if (type == 0 || (type > 0 && (letter->rank == type) != is_excluded))
            return letter;
        if (type < 0 && -letter->rank >= type && (!lowest || letter->rank < lowest->rank))
            lowest = letter;
    }
    return lowest;
}

long posix_msgrcv(struct call *call, int id, address message_at, size_t size, long type, int flags)
{
    struct queue *queue = ipc_find(&queues, id);
    if (!queue || size > SSIZE_MAX)
        return -EINVAL;
    struct letter *letter = choose(queue, type, flags & MSG_EXCEPT);
    if (!letter)
        return flags & IPC_NOWAIT ? -ENOMSG
                                  : call_park(call, &queue->receivers, IL_FOREVER, describe, queue);
    if (letter->size > size && !(flags & MSG_NOERROR))
        return -E2BIG;

    size = MIN(size, letter->size);
    TRY(call_write(call, message_at, &letter->rank, sizeof letter->rank + size));
    if (call_answer(call, (long)size)) {
        queue->status.msg_cbytes -= letter->size;
        queue->status.msg_qnum--;
        queue->status.msg_lrpid = call->process->id;
        queue->status.msg_rtime = ipc_now();
        letter_free(letter);
        call_wake_all(&queue->senders);
    }
    return ANSWERED;
}

long posix_msgctl(struct call *call, int id, int command, address status_at)
{
    struct queue *queue = command == MSG_STAT ? ipc_in_slot(&queues, id) : ipc_find(&queues, id);
    if (!queue)
        return -EINVAL;
    struct msqid_ds status = queue->status;
    switch (command) {
    case IPC_STAT:
    case MSG_STAT:
        status.msg_perm = queue->ipc.permissions;
        status.msg_ctime = queue->ipc.changed_at;
        TRY(call_write(call, status_at, &status, sizeof status));
        return command == MSG_STAT ? queue->ipc.id : 0;
    case IPC_SET:
        TRY(call_read(call, status_at, &status, sizeof status));
        if (status.msg_qbytes > MOST_BYTES)
            return -EPERM;
        ipc_set(&queue->ipc, &status.msg_perm);
        queue->status.msg_qbytes = status.msg_qbytes;
        call_wake_all(&queue->senders);
        return 0;
    case IPC_RMID:
        call_fail_all(&queue->senders, -EIDRM);
        call_fail_all(&queue->receivers, -EIDRM);
        letters_free(&queue->letters);
        ipc_remove(&queues, &queue->ipc);
        return 0;
    default:
        return -EINVAL;
    }
}
