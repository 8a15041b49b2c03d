/* A cycle of owners. No other thread can break it, so it is a failure as soon as it forms. A run in
 * which all threads wait is another matter: there the model simply has no choice left. */
#pragma once

#include "holdings.h"

/* The caller is about to wait, which is the only way to close one. */
void deadlock_check(void);

/* One line of a report: what this thread waits for, and who has that since where. */
void tell_link(const struct actor *waiter, uintptr_t object, uint32_t owner, uintptr_t taken_at);
