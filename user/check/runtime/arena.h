/* The checker's own memory, apart from the program's heap. Nothing in it is freed. */
#pragma once

#include "../run.h"

bool arena_init(void);

/* Zeroed. Running out ends the run, so what can be done without asks arena_is_low first. */
void *arena_allocate(size_t size);
bool arena_is_low(void);

/* A hash table of records that begin with a struct entry. */
struct entry {
    uintptr_t key;
    struct entry *next;
};

struct table {
    struct entry **buckets;
    size_t size, count;
};

static inline struct entry **table_bucket(const struct table *table, uintptr_t key)
{
    return &table->buckets[(key * 0x9e3779b97f4a7c15 >> 32) & (table->size - 1)];
}

static inline void *table_find(const struct table *table, uintptr_t key)
{
    struct entry *entry = table->size ? *table_bucket(table, key) : NULL;
    while (entry && entry->key != key)
        entry = entry->next;
    return entry;
}

/* Finds the record, or adds a zeroed one of `size` bytes. */
void *table_get(struct table *table, uintptr_t key, size_t size);
