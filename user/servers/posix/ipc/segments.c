/* System V's shared memory. The kernel does the sharing; here are the names and the counts. */
#include <sys/shm.h>

#include "servers/posix/ipc/ipc.h"

struct segment {
    struct ipc ipc;
    struct shmid_ds status;
    struct memory memory;
    bool is_removed; /* it goes with its last attachment */
};

struct attachment {
    struct list link;
    struct segment *segment;
};

static struct ipc_table segments;

static void destroy_if_due(struct segment *segment)
{
    if (segment->is_removed && segment->status.shm_nattch == 0) {
        world_free(&segment->memory);
        ipc_remove(&segments, &segment->ipc);
    }
}

long posix_shmget(struct call *call, key_t key, size_t size, int flags, address site)
{
    struct ipc *found;
    TRY(ipc_look_up(&segments, key, flags, &found));
    if (found)
        return size > ((struct segment *)found)->status.shm_segsz ? -EINVAL : found->id;
    if (size == 0 || size > SSIZE_MAX)
        return -EINVAL;
    struct segment *segment = quota_allocate_zeroed(sizeof *segment);
    long id = ipc_add(&segments, (struct ipc *)segment, key, flags, site);
    TRY(id);
    segment->status = (struct shmid_ds){.shm_segsz = size, .shm_cpid = call->process->id};
    if (world_grow(&segment->memory, size))
        return id;
    ipc_remove(&segments, &segment->ipc);
    return -ENOMEM;
}

static bool attach(struct process *process, struct segment *segment)
{
    struct attachment *attachment = quota_allocate(sizeof *attachment);
    if (!attachment)
        return false;
    attachment->segment = segment;
    list_append(&process->attachments, &attachment->link);
    segment->status.shm_nattch++;
    return true;
}

static void detach(struct process *process, struct attachment *attachment)
{
    struct segment *segment = attachment->segment;
    list_remove(&attachment->link);
    quota_free(attachment);
    segment->status.shm_nattch--;
    segment->status.shm_dtime = ipc_now();
    segment->status.shm_lpid = process->id;
    destroy_if_due(segment);
}

bool segments_inherit(struct process *child, const struct process *parent)
{
    list_for_each (attachment, &parent->attachments, struct attachment, link)
        if (!attach(child, attachment->segment))
            return false;
    return true;
}

void segments_detach_all(struct process *process)
{
    while (!list_is_empty(&process->attachments))
        /* NOLINTNEXTLINE(clang-analyzer-unix.Malloc): what was freed has left the list */
        detach(process, container_of(process->attachments.next, struct attachment, link));
}

/* Lends the memory, and gives its size. */
long posix_shmat(struct call *call, int id)
{
    struct segment *segment = ipc_find(&segments, id);
    if (!segment)
        return -EINVAL;
    if (!attach(call->process, segment))
        return -ENOMEM;
    segment->status.shm_atime = ipc_now();
    segment->status.shm_lpid = call->process->id;
    return call_lend(call, &segment->memory, (long)segment->status.shm_segsz);
}

long posix_shmdt(struct call *call, int id)
{
    list_for_each (attachment, &call->process->attachments, struct attachment, link) {
        if (attachment->segment->ipc.id == id) {
            detach(call->process, attachment);
            return 0;
        }
    }
    return -EINVAL;
}

long posix_shmctl(struct call *call, int id, int command, address status_at)
{
    struct segment *segment =
        command == SHM_STAT ? ipc_in_slot(&segments, id) : ipc_find(&segments, id);
    if (!segment)
        return -EINVAL;
    struct shmid_ds status = segment->status;
    switch (command) {
    case IPC_STAT:
    case SHM_STAT:
        status.shm_perm = segment->ipc.permissions;
        status.shm_ctime = segment->ipc.changed_at;
        TRY(call_write(call, status_at, &status, sizeof status));
        return command == SHM_STAT ? segment->ipc.id : 0;
    case IPC_SET:
        TRY(call_read(call, status_at, &status, sizeof status));
        ipc_set(&segment->ipc, &status.shm_perm);
        return 0;
    case IPC_RMID:
        segment->ipc.permissions.__key = IPC_PRIVATE;
        segment->is_removed = true;
        destroy_if_due(segment);
        return 0;
    default:
        return -EINVAL;
    }
}
