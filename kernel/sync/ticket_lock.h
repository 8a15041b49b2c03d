/* The ticket lock: first come, first served, as at a bakery's counter.
 * Level: any but a preemptible thread. If a prologue takes the lock, everybody must take it inside
 * an interrupt section. */
#pragma once

#include "sync/holder.h"

/* All zero is unlocked: struct ticket_lock lock = {.holder.name = "..."}; */
struct ticket_lock {
    atomic_uint next_ticket, now_serving;
    struct holder holder;
};

void ticket_lock_acquire(struct ticket_lock *lock);
void ticket_lock_release(struct ticket_lock *lock);
