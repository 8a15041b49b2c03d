#include "arena.h"

#include "actor.h"

enum { ARENA_SIZE = 96 << 20, RESERVE = 32 << 20 };

static char *next, *end;

bool arena_init(void)
{
    long address = il_memory_map(ARENA_SIZE, IL_MEMORY_ON_DEMAND);
    next = (char *)address;
    end = next + ARENA_SIZE;
    return address >= 0;
}

void *arena_allocate(size_t size)
{
    size = (size + 7) & -8UL;
    if (size > (size_t)(end - next))
        refuse("has more locks and atomics than the checker has memory for");
    next += size;
    return next - size;
}

bool arena_is_low(void)
{
    return end - next < RESERVE;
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
