#include "object/shared.h"

struct mapping {
    struct list link;
    struct shared *shared;
    uintptr_t start;
    size_t size;
};

static void shared_closed(struct object *object)
{
    space_destroy(&((struct shared *)object)->space);
}

const struct object_type shared_type = {.name = "shared memory", .closed = shared_closed};

struct object *shared_create(size_t size, physical_t device)
{
    struct shared *shared = object_create(&shared_type, ORDINARY);
    if (!shared)
        return NULL;
    shared->size = page_round_up(size);
    enum il_status status = space_init(&shared->space);
    if (status == IL_OK)
        status = device ? space_borrow(&shared->space, 0, device, size, PAGE_DATA | PAGE_DEVICE)
                        : space_allocate(&shared->space, 0, size, PAGE_DATA);
    if (status == IL_OK)
        return &shared->object;
    object_close(&shared->object);
    return NULL;
}

static void forget(struct mapping *mapping)
{
    list_remove(&mapping->link);
    object_close(&mapping->shared->object);
    frame_free(mapping);
}

static struct mapping *remember(struct process *process, struct mapping what)
{
    struct mapping *mapping = frame_allocate(ORDINARY);
    if (mapping) {
        *mapping = what;
        list_append(&process->mappings, &mapping->link);
        object_open(&what.shared->object);
    }
    return mapping;
}

long shared_map(struct shared *shared, struct process *process, uintptr_t start, size_t offset,
                size_t size)
{
    size = page_round_up(size);
    if (offset + size > shared->size) {
        TRY(space_allocate(&shared->space, shared->size, offset + size - shared->size, PAGE_DATA));
        shared->size = offset + size;
    }
    start = start ? start : space_reserve(&process->space.next_shared, size, USER_END);
    struct mapping *mapping =
        start ? remember(process, (struct mapping){{0}, shared, start, size}) : NULL;
    if (!mapping)
        return IL_NO_MEMORY;

    for (size_t done = 0; done < size; done += PAGE_SIZE) {
        page_entry page = *page_table_find(shared->space.root, offset + done);
        if (space_borrow(&process->space, start + done, page & PAGE_FRAME, PAGE_SIZE,
                         PAGE_USER | PAGE_DATA | (page & PAGE_DEVICE)) != IL_OK) {
            space_unmap(&process->space, start, done);
            forget(mapping);
            return IL_NO_MEMORY;
        }
    }
    return (long)start;
}

enum il_status shared_copy_mappings(struct process *to, const struct process *from)
{
    list_for_each (mapping, &from->mappings, struct mapping, link)
        if (!remember(to, *mapping))
            return IL_NO_MEMORY;
    to->space.next_shared = from->space.next_shared;
    return IL_OK;
}

/* A shared futex is known by its frame. Were a thread left waiting there, it could swallow a wakeup
 * meant for the frame's next user. Futex waits may end for no reason, so we need not be choosy. */
static void wake_shared_futex_waiters(struct process *process)
{
    list_for_each (member, &process->threads, struct user_thread, link) {
        struct thread *thread = &member->thread;
        if (thread->waiter_count == 1 && thread->waiters->queue->address >= USER_SHARED_START)
            thread_wake(thread, IL_OK);
    }
}

enum il_status shared_unmap(struct process *process, uintptr_t start, size_t size)
{
    list_for_each (mapping, &process->mappings, struct mapping, link) {
        if (mapping->start == start && mapping->size == page_round_up(size)) {
            wake_shared_futex_waiters(process);
            space_unmap(&process->space, start, size);
            forget(mapping);
            return IL_OK;
        }
    }
    return IL_INVALID;
}

void shared_forget_mappings(struct process *process)
{
    while (!list_is_empty(&process->mappings))
        forget(container_of(process->mappings.next, struct mapping, link));
}
