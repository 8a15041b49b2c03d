#include "servers/posix/file/descriptor.h"

#include <string.h>
#include <sys/param.h>

#include "servers/posix/host/folder.h"

enum {
    CHANGEABLE_FLAGS = O_APPEND | O_NONBLOCK,
    PASSING_FLAGS = O_CREAT | O_EXCL | O_TRUNC | O_NOCTTY | O_CLOEXEC
};

long file_open(struct node *node, int flags, struct file **opened)
{
    struct file *file = quota_allocate(sizeof *file);
    if (!file)
        return -ENFILE;
    *file = (struct file){.node = node, .uses = 1, .flags = flags & ~PASSING_FLAGS};
    long result = node->type->opened ? node->type->opened(file) : 0;
    if (result < 0) {
        quota_free(file);
        return result;
    }
    node_use(node);
    *opened = file;
    return 0;
}

long file_release(struct file *file)
{
    if (--file->uses > 0)
        return 0;
    struct node *node = file->node;
    long result = file_can_write(file) ? folder_save(node) : 0;
    locks_release(node, file);
    if (node->type->closed)
        node->type->closed(file);
    quota_free(file);
    node_release(node);
    return result;
}

/* ---- The table ---- */

static bool make_room(struct process *process, int count)
{
    int old = process->descriptor_count;
    if (count <= old)
        return true;
    count = MIN(MAX(count, 2 * old), POSIX_OPEN_LIMIT);
    struct descriptor *table = quota_resize(process->descriptors, count * sizeof *table);
    if (!table)
        return false;
    memset(table + old, 0, (count - old) * sizeof *table);
    process->descriptors = table;
    process->descriptor_count = count;
    return true;
}

long descriptor_find_free(struct process *process, int least)
{
    while (descriptor_file(process, least))
        least++;
    return least >= POSIX_OPEN_LIMIT ? -EMFILE : make_room(process, least + 1) ? least : -ENFILE;
}

long descriptor_set(struct process *process, long number, struct file *file, bool closes_on_exec)
{
    file->uses++;
    process->descriptors[number] = (struct descriptor){file, closes_on_exec};
    return number;
}

/* As POSIX has it, closing any descriptor of a file takes all the process's record locks on it. */
static long close_one(struct process *process, int number)
{
    struct file *file = descriptor_file(process, number);
    if (!file)
        return -EBADF;
    process->descriptors[number].file = NULL;
    locks_release(file->node, process);
    if (file->node->mqueue)
        mqueue_forget_notice(file->node, process);
    return file_release(file);
}

bool descriptors_init(struct process *process)
{
    process->folder = node_use(tree_work);
    process->umask = 022;
    bool has_all = make_room(process, IL_STDERR + 1);
    for (int number = IL_STDIN; number <= IL_STDERR && has_all; number++)
        has_all = file_open(tree_streams[number], number == IL_STDIN ? O_RDONLY : O_WRONLY,
                            &process->descriptors[number].file) == 0;
    if (!has_all)
        descriptors_end(process);
    return has_all;
}

bool descriptors_inherit(struct process *child, const struct process *parent)
{
    if (!make_room(child, parent->descriptor_count))
        return false;
    for (int number = 0; number < child->descriptor_count; number++) {
        close_one(child, number);
        struct file *file = descriptor_file(parent, number);
        if (file)
            descriptor_set(child, number, file, parent->descriptors[number].closes_on_exec);
    }
    node_release(child->folder);
    child->folder = node_use(parent->folder);
    child->umask = parent->umask;
    return true;
}

void descriptors_close_on_exec(struct process *process)
{
    for (int number = 0; number < process->descriptor_count; number++)
        if (process->descriptors[number].closes_on_exec)
            close_one(process, number);
}

void descriptors_end(struct process *process)
{
    for (int number = 0; number < process->descriptor_count; number++)
        close_one(process, number);
    quota_free(process->descriptors);
    process->descriptors = NULL;
    process->descriptor_count = 0;
    node_release(process->folder);
}

bool descriptors_reach(const struct process *process, const struct node *node, bool writes)
{
    for (int number = 0; number < process->descriptor_count; number++) {
        const struct file *file = descriptor_file(process, number);
        if (file && file->node == node && (writes ? file_can_write(file) : file_can_read(file)))
            return true;
    }
    return false;
}

/* ---- Requests ---- */

long posix_close(struct call *call, int number)
{
    return close_one(call->process, number);
}

long posix_dup(struct call *call, int number, int copy, int closes_on_exec)
{
    TRY(descriptor_hold(call, number));
    if (copy < 0 || copy >= POSIX_OPEN_LIMIT)
        return -EBADF;
    if (copy == number)
        return copy;
    close_one(call->process, copy);
    TRY(descriptor_find_free(call->process, copy));
    return descriptor_set(call->process, copy, call->file, closes_on_exec);
}

long posix_fcntl(struct call *call, int number, int command, int argument)
{
    TRY(descriptor_hold(call, number));
    struct process *process = call->process;
    struct file *file = call->file;
    switch (command) {
    case F_DUPFD:
    case F_DUPFD_CLOEXEC: {
        long copy = argument < 0 || argument >= POSIX_OPEN_LIMIT
                        ? -EINVAL
                        : descriptor_find_free(process, argument);
        return copy < 0 ? copy : descriptor_set(process, copy, file, command == F_DUPFD_CLOEXEC);
    }
    case F_GETFD:
        return process->descriptors[number].closes_on_exec;
    case F_SETFD:
        process->descriptors[number].closes_on_exec = argument & FD_CLOEXEC;
        return 0;
    case F_GETFL:
        return file->flags & INT_MAX;
    case F_SETFL:
        file->flags = (file->flags & ~CHANGEABLE_FLAGS) | (argument & CHANGEABLE_FLAGS);
        return 0;
    case F_GETPIPE_SZ:
        return file->node->pipe ? PIPE_SIZE : -EBADF;
    case POSIX_GET_STREAM:
        return file->node->type == &stream_type ? POSIX_STREAM + file->node->stream : -ENOTTY;
    default:
        return -EINVAL;
    }
}

static long begin_transfer(struct call *call, int number, size_t size, off_t offset, bool writes)
{
    TRY(descriptor_hold(call, number));
    if (offset != POSIX_OWN_OFFSET && !call->file->node->type->can_seek)
        return -ESPIPE;
    if (!(writes ? file_can_write(call->file) : file_can_read(call->file)))
        return -EBADF;
    return size > SSIZE_MAX || offset < POSIX_OWN_OFFSET ? -EINVAL : 0;
}

long posix_read(struct call *call, int number, address to, size_t size, off_t offset)
{
    TRY(begin_transfer(call, number, size, offset, false));
    return call->file->node->type->read(call, call->file, to, size, offset);
}

long posix_write(struct call *call, int number, address from, size_t size, off_t offset)
{
    TRY(begin_transfer(call, number, size, offset, true));
    return call->file->node->type->write(call, call->file, from, size, offset);
}
