/* Eventcounts and sequencers (Reed and Kanodia, 1979): order without mutual exclusion. Both only
 * count up, so a wakeup cannot be lost. All zeroes is a count of 0. The counts may wrap round, as
 * long as nobody waits for a value more than 2^31 ahead. */
#pragma once

#include <stdatomic.h>

struct eventcount {
    atomic_uint count;
};

unsigned eventcount_read(struct eventcount *events);
void eventcount_advance(struct eventcount *events);

/* Returns once the count has reached `value`. */
void eventcount_await(struct eventcount *events, unsigned value);

struct sequencer {
    atomic_uint next;
};

/* Gives 0, 1, 2, ..., each to one caller. */
unsigned sequencer_ticket(struct sequencer *sequencer);
