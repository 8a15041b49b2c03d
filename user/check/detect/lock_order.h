/* Lock-order checking, for an observed run: locks that are taken in a cycle can deadlock, even if
 * this time they did not. */
#pragma once

#include "holdings.h"

/* The caller has taken the lock, and would have waited for it. A try adds no order. */
void lock_order_add(const struct object *lock, bool is_shared);
void lock_order_forget(uint32_t serial);
