/* The store buffers of --model tso. A store weaker than seq_cst waits in its thread's buffer, where
 * only that thread sees it, until the buffer's own actor is chosen or the thread needs it empty. */
#pragma once

#include "actor.h"

enum { BUFFER_SIZE = 16 };

typedef unsigned __int128 value;

struct buffer {
    struct actor *actor;
    uint32_t count;
    struct store {
        uintptr_t address, site;
        uint64_t value;
        uint32_t size;
    } stores[BUFFER_SIZE]; /* the oldest first */
};

static inline bool has_buffered_stores(const struct actor *actor)
{
    return actor->buffer && actor->buffer->count > 0;
}

void buffer_attach(struct actor *thread);
void buffer_store(struct store store);
void buffer_commit_oldest(struct buffer *buffer);
void buffer_drain(void);
bool buffer_overlaps(const struct buffer *buffer, uintptr_t address, size_t size);

/* Memory as the caller sees it, and as all do. */
value buffer_load(uintptr_t address, size_t size);
value memory_load(uintptr_t address, size_t size);
void memory_store(uintptr_t address, size_t size, value stored);
