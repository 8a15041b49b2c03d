/* Bad luck on demand. A race needs a preemption at the wrong moment, which may take a million runs
 * to come. These calls stand for one: the caller stops, and the other threads run. They cause
 * nothing that a scheduler could not, so a right solution survives them anywhere.
 *
 * Under `explore`, which finds the wrong moments by itself, they do nothing. */
#pragma once

/* Returns once each other thread has blocked, ended, spun for a while, or reached such a call.
 * Callers go on one at a time, in order of arrival. */
void let_others_step(void);

/* The same, but outwaits those that only step: the others get as far as they can without us. */
void let_others_block(void);

/* Lets the others step a random number of times, so that threads do not keep a fixed order. */
void dawdle(void);

/* A worker's first few calls are honoured, and after them it runs at full speed, unless this was
 * called. It is called for every wrong variant. */
void arrange_every_step(void);

/* Like join_workers, for workers that spin: the kernel cannot tell that they wait for ever. Gives
 * a verdict if all that are left keep using the CPU and none gets any work done. */
void join_spinning_workers(void);

void arrange_begin(void);
