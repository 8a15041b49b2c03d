/* Load-linked and store-conditional, as on ARM and RISC-V: the store fails if anybody has written
 * the word since the load, even the same value. x86 has no such pair, so it is emulated with a
 * count of writes in the word's upper half. */
#include <interlock.h>

#include "locks.h"

void llsc_lock(struct llsc *lock)
{
    while (load_linked(lock) != 0 || !store_conditional(lock, 1))
        il_pause();
}

void llsc_unlock(struct llsc *lock)
{
    do
        load_linked(lock);
    while (!store_conditional(lock, 0));
}

/* One reservation a thread, as the hardware has one a CPU. */
static _Thread_local struct llsc *reserved;
static _Thread_local uint64_t reserved_state;

uint32_t load_linked(struct llsc *word)
{
    reserved = word;
    reserved_state = word->state;
    return (uint32_t)reserved_state;
}

bool store_conditional(struct llsc *word, uint32_t value)
{
    bool linked = reserved == word;
    uint64_t expected = reserved_state, writes = (expected >> 32) + 1;
    reserved = NULL;
    return linked && atomic_compare_exchange_strong(&word->state, &expected, writes << 32 | value);
}
