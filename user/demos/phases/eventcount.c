/* A sequencer hands out the pieces of work in order, to whoever is free. An eventcount counts those
 * that are finished, so a piece of phase p need only await p * threads. No lock anywhere. */
#include <sync/eventcount.h>

#include "phases.h"

static struct sequencer pieces;
static struct eventcount finished;

static void thread(int me)
{
    (void)me;
    for (int piece; (piece = (int)sequencer_ticket(&pieces)) < phases * threads;) {
        int phase = piece / threads;
        eventcount_await(&finished, phase * threads);
        work(piece % threads, phase);
        eventcount_advance(&finished);
    }
}

void with_eventcount(void)
{
    start_workers("thread", thread, threads);
    join_workers();
}
