#include "servers/posix/ipc/ipc.h"

#include <string.h>
#include <sys/stat.h>

long ipc_look_up(const struct ipc_table *table, key_t key, int flags, struct ipc **found)
{
    *found = NULL;
    if (key == IPC_PRIVATE)
        return 0;
    for (size_t i = 0; i < table->size && !*found; i++)
        if (table->slots[i] && table->slots[i]->permissions.__key == key)
            *found = table->slots[i];
    if (*found)
        return flags & IPC_CREAT && flags & IPC_EXCL ? -EEXIST : 0;
    return flags & IPC_CREAT ? 0 : -ENOENT;
}

static long free_slot(struct ipc_table *table)
{
    unsigned own = 0;
    for (unsigned slot = 0; slot < table->size; slot++)
        own += quota_is_the_payers(table->slots[slot]);
    if (own == POSIX_IPC_JOB_LIMIT)
        return -ENOSPC;
    for (unsigned slot = 0; slot < table->size; slot++)
        if (!table->slots[slot])
            return slot;
    if (table->size == POSIX_IPC_LIMIT)
        return -ENOSPC;
    struct ipc **slots = quota_resize(table->slots, (table->size + 1) * sizeof(struct ipc *));
    if (!slots)
        return -ENOMEM;
    table->slots = slots;
    return table->size++;
}

long ipc_add(struct ipc_table *table, struct ipc *new, key_t key, int flags, address site)
{
    int slot = new ? (int)free_slot(table) : -ENOMEM;
    if (slot < 0) {
        quota_free(new);
        return slot;
    }
    int generation = (int)(table->made++ % (INT_MAX / POSIX_IPC_LIMIT));
    *new = (struct ipc){.id = generation * POSIX_IPC_LIMIT + slot,
                        .permissions = {.__key = key, .mode = flags & ACCESSPERMS},
                        .changed_at = ipc_now(),
                        .made_at = site};
    table->slots[slot] = new;
    return new->id;
}

void ipc_remove(struct ipc_table *table, struct ipc *ipc)
{
    table->slots[ipc->id % POSIX_IPC_LIMIT] = NULL;
    quota_free(ipc);
}

void ipc_set(struct ipc *ipc, const struct ipc_perm *permissions)
{
    ipc->permissions.uid = permissions->uid;
    ipc->permissions.gid = permissions->gid;
    ipc->permissions.mode = permissions->mode & ACCESSPERMS;
    ipc->changed_at = ipc_now();
}

enum il_waker ipc_say(struct phrase *phrase, const char *kind, const struct ipc *ipc)
{
    say(phrase, "the %s", kind);
    say_origin(phrase, ipc->made_at);
    return ipc->permissions.__key == IPC_PRIVATE ? IL_WOKEN_BY_OWN_JOB : IL_WOKEN_BY_ANY_JOB;
}
