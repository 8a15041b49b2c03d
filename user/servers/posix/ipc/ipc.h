/* What System V's three kinds of object share: a key by which to find one, and an id by which to
 * use it. An object lasts until it is removed, whatever becomes of the processes. */
#pragma once

#include <sys/ipc.h>

#include "servers/posix/core/watch.h"

/* The first member of each kind. */
struct ipc {
    int id;
    struct ipc_perm permissions;
    time_t changed_at;
    address made_at;
};

struct ipc_table {
    struct ipc **slots;
    unsigned size;
    unsigned made; /* goes into the ids, so that an old one is stale */
};

/* Gives the object with that key, or else NULL in *found if one is to be made. */
long ipc_look_up(const struct ipc_table *table, key_t key, int flags, struct ipc **found);

/* Takes over memory from core/quota.h, which may be NULL, and gives the id. */
long ipc_add(struct ipc_table *table, struct ipc *new, key_t key, int flags, address site);

static inline void *ipc_in_slot(const struct ipc_table *table, unsigned slot)
{
    return slot < table->size ? table->slots[slot] : NULL;
}

static inline void *ipc_find(const struct ipc_table *table, int id)
{
    struct ipc *ipc = ipc_in_slot(table, (unsigned)id % POSIX_IPC_LIMIT);
    return ipc && ipc->id == id ? ipc : NULL;
}

void ipc_remove(struct ipc_table *table, struct ipc *ipc);

/* IPC_SET. */
void ipc_set(struct ipc *ipc, const struct ipc_perm *permissions);

enum il_waker ipc_say(struct phrase *phrase, const char *kind, const struct ipc *ipc);

static inline time_t ipc_now(void)
{
    return world_date() / (long)IL_SECOND;
}

/* For a process's birth, exec and end. */
void semaphores_undo(struct process *process);
bool segments_inherit(struct process *child, const struct process *parent);
void segments_detach_all(struct process *process);
