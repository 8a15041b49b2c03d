#include "heap.h"

#include "../../libc/system/heap.h"
#include "../base/arena.h"
#include "../base/hash.h"
#include "accesses.h"
#include "state.h"
#include "story.h"

enum { HEADER = 16, LEAST_GAP = 48, MOST_KEPT = 16 << 20, ALWAYS_MOVED = 1024 };

static struct kept {
    struct kept *younger;
    struct region *block;
} * oldest PER_PROCESS, **youngest PER_PROCESS = &oldest;
static struct pool pool OWN_POOL;
static size_t kept_size PER_PROCESS;

static void give_back(void *memory)
{
    story_flush(); /* it may want to read from the block */
    checker_lock();
    accesses_forget((uintptr_t)memory, __heap_capacity(memory));
    checker_unlock();
    REAL(__heap_free)(memory);
}

/* The library's lock is never taken under ours: its holder may be waiting for ours. */
static void keep_at_most(size_t limit)
{
    for (;;) {
        void *memory = NULL;
        checker_lock();
        struct kept *kept = oldest;
        if (kept_size > limit) {
            memory = (void *)kept->block->start;
            kept_size -= kept->block->to - kept->block->from;
            oldest = kept->younger;
            youngest = oldest ? youngest : &oldest;
            region_remove(kept->block);
            pool_give(&pool, kept);
        }
        checker_unlock();
        if (!memory)
            return;
        give_back(memory);
    }
}

/* The gap grows with the block, so that one which grows by single items seldom has to move. */
static void *allocate_with_gap(size_t size, size_t alignment)
{
    size_t gap = is_version_1() || arena_is_low() ? 0 : LEAST_GAP + size / 8;
    void *memory = size + gap < size ? NULL : REAL(__heap_allocate)(size + gap, alignment);
    if (memory)
        return memory;
    keep_at_most(0);
    return REAL(__heap_allocate)(size, alignment);
}

void *heap_allocate(size_t size, size_t alignment, uintptr_t site)
{
    static uint32_t count;
    uintptr_t start = (uintptr_t)allocate_with_gap(size, alignment);
    checker_lock();
    hidden_state += mix(start, size);
    if (start && arena_is_low())
        assume(ASSUMES_partial, site);
    else if (start)
        region_add((struct region){
            .from = start - HEADER,
            .to = start + __heap_capacity((void *)start),
            .start = start,
            .end = start + size,
            .serial = site ? ++count : 0,
            .made_at = site,
        });
    checker_unlock();
    return (void *)start;
}

bool heap_resize(struct region *block, size_t size)
{
    size_t room = block->to - block->start;
    if (size <= ALWAYS_MOVED || size > room - LEAST_GAP || size < room / 4 || room < LEAST_GAP)
        return false;
    hidden_state += mix(block->start, size) - mix(block->start, block->end - block->start);
    block->end = block->start + size;
    return true;
}

void heap_free(void *memory, uintptr_t site)
{
    struct region *block = heap_block(memory);
    if (!block) {
        REAL(__heap_free)(memory); /* which complains, unless we merely had no room to record it */
        return;
    }
    checker_lock();
    accesses_forget(block->start, block->to - block->start);
    hidden_state += mix(block->start, block->start);
    block->has_ended = true;
    block->ended_at = site;
    block->ended_by = self->number;
    struct kept *kept = *youngest = pool_take(&pool, sizeof *kept);
    *kept = (struct kept){NULL, block};
    youngest = &kept->younger;
    kept_size += block->to - block->from;
    checker_unlock();
    keep_at_most(MOST_KEPT);
}
