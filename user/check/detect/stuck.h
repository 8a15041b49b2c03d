/* Threads that are stuck behind a held lock, in a program that goes on or exits all the same. They
 * differ from idle workers, who wait for work and hold nothing that another needs. */
#pragma once

#include "holdings.h"

/* A semaphore counts as a lock if it starts at 1, and only its taker has ever posted it. */
void stuck_note_semaphore(const struct object *semaphore, unsigned value);
bool stuck_note_down(const struct object *semaphore); /* whether it counts as a lock */
void stuck_note_up(const struct object *semaphore);
void stuck_forget(uint32_t serial);

/* The caller stops the others. Were they all blocked already while it idled? */
void stuck_note_idled(void);
void stuck_check_after_idling(const struct process *only);

/* The run does not end. Have some been blocked since this step? */
void stuck_check_since(uint32_t step);

/* The caller exits. Threads that have not ended are no failure, but the verdict names them. */
void stuck_note_those_left(void);
