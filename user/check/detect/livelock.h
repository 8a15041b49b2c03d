/* Threads that keep running, and get nowhere. Both of these end the run. */
#pragma once

#include <stdint.h>

/* All that can run are spinning. */
void livelock_found(void);

/* The run has reached its bound, after fair turns since this step. */
void livelock_at_bound(uint32_t since_step);
