#include "eventcount.h"

#include <interlock.h>

unsigned eventcount_read(struct eventcount *events)
{
    return events->count;
}

void eventcount_advance(struct eventcount *events)
{
    events->count++;
    il_futex_wake(&events->count, IL_FUTEX_ALL);
}

void eventcount_await(struct eventcount *events, unsigned value)
{
    for (unsigned seen = events->count; (int)(seen - value) < 0; seen = events->count)
        il_futex_wait(&events->count, seen, IL_FOREVER, 0); /* returns at once if it has moved on */
}

unsigned sequencer_ticket(struct sequencer *sequencer)
{
    return sequencer->next++;
}
