/* A hash table of records of one size, each of which begins with a struct entry. */
#pragma once

#include <stdint.h>

#include "arena.h"

struct entry {
    struct entry *next;
    uintptr_t key;
};

struct table {
    struct entry **buckets;
    size_t size, count;
    struct pool removed;
};

#define OWN_TABLE PER_PROCESS = {.removed.is_own = true}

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

/* Finds the record, or adds a zeroed one. */
void *table_get(struct table *table, uintptr_t key, size_t size);
void table_remove(struct table *table, void *record);

/* For a table that is only a set of keys. */
bool table_is_new(struct table *table, uintptr_t key);
