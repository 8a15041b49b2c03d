/* The malloc family, and mappings. */
#include "../model/heap.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "../../libc/sync/lock.h"
#include "../../libc/system/heap.h"
#include "../model/batch.h"
#include "../model/memory.h"
#include "../model/reset.h"
#include "call.h"

/* The library's records of threads are none of the program's blocks. */
void *WRAP(__heap_allocate)(size_t size, size_t alignment)
{
    if (!self)
        return REAL(__heap_allocate)(size, alignment);
    bool is_record = lock_owner(&__threads_guard.header) == __self_id;
    batch_end(); /* the block may lie where the batch knows of none */
    if (scheduled && !is_version_1())
        progress_of_its_own();
    return heap_allocate(size, alignment, is_record ? 0 : program_site());
}

void WRAP(__heap_free)(void *memory)
{
    const struct region *block = heap_block(memory);
    size_t size = !block ? 0 : (is_version_1() ? block->to : block->end) - block->start;
    announce(NULL, (struct step){0});
    uintptr_t site = self->next.site;
    memory_step((uintptr_t)memory, size, WRITES | FREES, site);
    if (!watch_free(memory))
        return;
    memory_touch((uintptr_t)memory, size, WRITES | FREES, site);
    watch_memory_gone((uintptr_t)memory, size);
    heap_free(memory, site);
}

/* Nobody else can know the block yet. */
void *WRAP(calloc)(size_t count, size_t size)
{
    void *memory = REAL(calloc)(count, size);
    if (memory && self)
        watch_access((uintptr_t)memory, count * size, WRITES);
    return memory;
}

/* A small block always moves, so that a pointer to its old place is seen to be stale. */
void *WRAP(realloc)(void *memory, size_t size)
{
    struct region *block = heap_block(memory);
    if (!block || !size || is_version_1())
        return REAL(realloc)(memory, size);
    begin_added_call(NULL, (struct step){.verb = "realloc", .is_access = true});
    if (!watch_free(memory))
        return NULL;
    size_t old_size = block->end - block->start, kept = size < old_size ? size : old_size;
    if (heap_resize(block, size)) {
        touches(memory, 1, WRITES);
        return memory;
    }
    void *moved = WRAP(__heap_allocate)(size, HEAP_ALIGNMENT);
    if (!moved) {
        errno = ENOMEM;
        return NULL;
    }
    watch_access((uintptr_t)moved, kept, WRITES);
    REAL(memcpy)(moved, memory, kept);
    WRAP(__heap_free)(memory);
    return moved;
}

/* ---- Mappings ---- */

static __thread bool is_mapping; /* for the program, and not for the heap */

static void unmaps(void *memory, size_t size, uintptr_t caller)
{
    if (!begin_use("unmap", caller, IF_ASYNCHRONOUS))
        return;
    touches(memory, size, WRITES | FREES);
    watch_memory_gone((uintptr_t)memory, size);
}

int WRAP(munmap)(void *memory, size_t size)
{
    unmaps(memory, size, RETURN_SITE);
    return REAL(munmap)(memory, size);
}

int WRAP(il_memory_unmap)(void *memory, size_t size)
{
    unmaps(memory, size, RETURN_SITE);
    return reset_unmap(memory, size);
}

long WRAP(il_memory_map)(size_t size, unsigned flags)
{
    if (!IS_PROGRAM(RETURN_SITE) && !is_mapping && scheduled)
        return reset_map(size, flags);
    if (self)
        reset_is_not_enough();
    return REAL(il_memory_map)(size, flags);
}

void *WRAP(mmap)(void *hint, size_t size, int protection, int flags, int descriptor, off_t offset)
{
    is_mapping = true;
    void *memory = REAL(mmap)(hint, size, protection, flags, descriptor, offset);
    is_mapping = false;
    return memory;
}

il_handle WRAP(il_shared_create)(const char *name, size_t size)
{
    reset_is_not_enough();
    return REAL(il_shared_create)(name, size);
}

long WRAP(il_shared_map)(il_handle memory)
{
    reset_is_not_enough();
    return REAL(il_shared_map)(memory);
}

long WRAP(il_shared_map_part)(il_handle memory, size_t offset, size_t size)
{
    reset_is_not_enough();
    return REAL(il_shared_map_part)(memory, offset, size);
}
