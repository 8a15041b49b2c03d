/* The store buffers of --model tso. A store weaker than seq_cst waits in its thread's buffer, where
 * only that thread sees it, until the buffer's own actor is chosen or the thread needs it empty. */
#pragma once

#include "actor.h"

typedef unsigned __int128 value;

struct store {
    uintptr_t address, site;
    uint64_t value;
    uint32_t size;
};

void buffer_attach(struct actor *thread, struct actor *actor);
void buffer_detach(void);

/* Each is asked of a thread or of its buffer's actor. */
bool has_buffered_stores(const struct actor *actor);
void buffer_commit_oldest(const struct actor *actor);

/* These concern the caller's. */
void buffer_store(struct store store);
void buffer_drain(void);
bool buffer_overlaps(uintptr_t address, size_t size);

/* Memory as the caller sees it, and as all do. */
value buffer_load(uintptr_t address, size_t size);
value memory_load(uintptr_t address, size_t size);

/* A real compare-and-swap. */
bool memory_replace(uintptr_t address, size_t size, value old, value wanted);
