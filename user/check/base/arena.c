#include "arena.h"

#include <interlock.h>

#include "link.h"

enum { CHUNK = 2 << 20, PLENTY = 64 << 20 };

static char *first, *next, *end;
static size_t total;
static void (*run_out)(void);

static void use(long address, size_t size)
{
    if (address < 0)
        run_out();
    next = (char *)address;
    end = next + size;
    total += size;
}

void arena_init(void (*exhausted)(void))
{
    run_out = exhausted;
    use(REAL(il_memory_map)(CHUNK, IL_MEMORY_ON_DEMAND), CHUNK);
    first = next;
}

bool arena_can_be_cleared(void)
{
    return total == CHUNK;
}

void arena_clear(void)
{
    clear_words(first, next - first);
}

/* From the far end of the first piece, which is taken at a run's start and is never cleared. */
void *arena_reserve(size_t size)
{
    return end -= (size + 15) & -16UL;
}

/* Shared memory has addresses of its own, so the program's do not depend on how much we need. */
static void add_chunk(size_t least)
{
    size_t size = (least / CHUNK + 1) * CHUNK;
    il_handle memory = REAL(il_shared_create)("checker", size);
    use(memory < 0 ? memory : REAL(il_shared_map)(memory), size);
    REAL(il_close)(memory);
}

void *arena_allocate(size_t size)
{
    size = (size + 15) & -16UL;
    if (size > (size_t)(end - next))
        add_chunk(size);
    next += size;
    return next - size;
}

bool arena_is_low(void)
{
    return total > PLENTY;
}

void *pool_take(struct pool *pool, size_t size)
{
    void **record = pool->unused ? pool->unused : arena_allocate(size);
    pool->unused = *record;
    return record;
}

void pool_give(struct pool *pool, void *record)
{
    *(void **)record = pool->unused;
    pool->unused = record;
}
