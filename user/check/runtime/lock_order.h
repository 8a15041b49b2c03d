/* Lock-order checking, for an observed run: locks that are taken in a cycle can deadlock, even if
 * this time they did not. */
#pragma once

#include "actor.h"

/* A try cannot wait, so it adds no order; but locks taken while it is held do. */
void lock_order_taken(uintptr_t lock, uintptr_t site, bool could_wait);
void lock_order_released(uintptr_t lock);

/* The address is now another lock's. */
void lock_order_forget(uintptr_t lock);
