#include "arena.h"

#include "actor.h"

enum { CHUNK = 512 << 10, PLENTY = 64 << 20 };

static char *next, *end;
static size_t total;

bool arena_init(void)
{
    long address = il_memory_map(CHUNK, IL_MEMORY_ON_DEMAND);
    next = (char *)address;
    end = next + CHUNK;
    return address >= 0;
}

/* Shared memory has addresses of its own, so the program's do not depend on how much we need. */
static void add_chunk(size_t least)
{
    size_t size = (least / CHUNK + 1) * CHUNK;
    il_handle memory = il_shared_create("checker", size);
    long address = memory < 0 ? memory : il_shared_map(memory);
    if (address < 0)
        refuse("needs more memory than there is; try --memory");
    REAL(il_close)(memory);
    next = (char *)address;
    end = next + size;
    total += size;
}

void *arena_allocate(size_t size)
{
    size = (size + 7) & -8UL;
    if (size > (size_t)(end - next))
        add_chunk(size);
    next += size;
    return next - size;
}

bool arena_is_low(void)
{
    return total > PLENTY;
}

static void insert(struct table *table, struct entry *entry)
{
    struct entry **bucket = table_bucket(table, entry->key);
    entry->next = *bucket;
    *bucket = entry;
}

static void grow(struct table *table)
{
    struct table old = *table;
    table->size = old.size ? 4 * old.size : 32;
    table->buckets = arena_allocate(table->size * sizeof(struct entry *));
    for (size_t i = 0; i < old.size; i++) {
        for (struct entry *entry = old.buckets[i], *after; entry; entry = after) {
            after = entry->next;
            insert(table, entry);
        }
    }
}

void *table_get(struct table *table, uintptr_t key, size_t size)
{
    struct entry *entry = table_find(table, key);
    if (entry)
        return entry;
    if (table->count++ >= 2 * table->size)
        grow(table);
    entry = arena_allocate(size);
    entry->key = key;
    insert(table, entry);
    return entry;
}
