/* Page frames: the kernel's only allocator. Level: epilogue. */
#pragma once

#include "arch/layout.h"

/* A sixteenth of the frames is kept back for what a job cannot do without once memory has run out:
 * growing a stack, and calling a server to say so. The last quarter of that is the servers'. */
enum urgency { ORDINARY, FOR_A_CALL, FOR_A_STACK };

extern size_t frames_total, frames_free;

/* For tests: counts down with each allocation, and the one that brings it to 0 fails. */
extern unsigned frame_failure_countdown;

void frame_init(void);

/* Give NULL when memory is short. A frame is used through the direct map. */
void *frame_allocate(enum urgency urgency);
void *frame_allocate_zeroed(enum urgency urgency);
void frame_free(void *frame);

/* How many allocations would succeed. */
size_t frames_available(enum urgency urgency);

/* Takes neighbouring frames, for good. Level: boot. */
void *frame_take_run(size_t count);
