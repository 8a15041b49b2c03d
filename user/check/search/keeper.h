/* The explorer keeps a job's processes. One that faults is ended by the kernel with the baton in
 * its hand, and cannot say so; and at a run's end the rest still wait for theirs. */
#pragma once

#include <interlock.h>
#include <stdbool.h>

/* Makes the handles of base/job.h. */
void keeper_init(void);

/* Takes over the handle. */
void keeper_begin(il_handle first_process);

/* False if the run is not over by the deadline. */
bool keeper_awaits(il_time deadline);

/* Ends all of them. */
void keeper_clears_up(void);
