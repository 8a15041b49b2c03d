/* --model c11: a load need not read the latest store. This is RC11 (Lahav et al., PLDI 2017).
 *
 * Each atomic variable keeps its stores in modification order. A thread has *seen* a store if the
 * store, or a load of it, happens before the thread's present. It may read any store from the
 * latest that it has seen, and put its own anywhere after that one. A load only reads what has been
 * stored already, so no value comes out of thin air. Memory itself holds the last store's value. */
#pragma once

#include "atomics.h"
#include "order.h"

/* Like atomic_perform. Gives what the store that was read has released, and stores in *released
 * where the new one's release is to go. */
value stores_perform(const struct atomic *atomic, bool *wrote, const struct clock **acquired,
                     struct clock **released);

void stores_fence(void); /* a seq_cst one */
