/* The checker's own memory during one run, apart from the program's heap. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Running out calls `exhausted`, which ends the run. What can be done without asks first. */
void arena_init(void (*exhausted)(void));
bool arena_is_low(void);

/* Zeroed. */
void *arena_allocate(size_t size);

/* For the next run in this process, unless it has needed more than its first piece. */
bool arena_can_be_cleared(void);
void arena_clear(void);

/* Room for `size` bytes of any contents, of which most will never be touched. */
void *arena_reserve(size_t size);

static inline void clear_words(void *to, size_t size)
{
    size /= sizeof(long);
    __asm__ volatile("rep stosq" : "+D"(to), "+c"(size) : "a"(0) : "memory");
}

/* A pool takes records of one size back, so that a long run does not grow for ever. */
struct pool {
    void *unused;
};
void *pool_take(struct pool *pool, size_t size); /* not zeroed */
void pool_give(struct pool *pool, void *record); /* overwrites its first word */
