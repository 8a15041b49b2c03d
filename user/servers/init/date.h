/* The real date, from the PC's battery-backed clock. */
#pragma once

#include <interlock.h>

/* Nanoseconds from 1970 to il_time 0, exact to a second. The clock is taken to show UTC. */
int64_t date_of_boot(il_handle system);
