/* TLB shootdown: making other CPUs forget mappings that are gone. Level: epilogue. */
#pragma once

#include "mem/space.h"

void tlb_init(void);

/* Returns once no CPU remembers anything of the space's former mappings. */
void tlb_shoot_down(const struct space *space);

/* An idle CPU keeps the last space loaded, in case its threads go on. This takes it away. */
void tlb_evict(const struct space *space);
