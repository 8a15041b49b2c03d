/* Lamport's bakery (1974), for any number of threads. Take a number higher than all that you see,
 * and wait for everybody with a lower one. Two may take the same; then the lower `me` wins. */
#include <interlock.h>

#include "locks.h"

static bool goes_before(struct bakery *lock, int other, int me)
{
    unsigned long theirs = lock->number[other], mine = lock->number[me];
    return theirs != 0 && (theirs < mine || (theirs == mine && other < me));
}

void bakery_lock(struct bakery *lock, int me, int threads)
{
    unsigned long highest = 0;
    lock->choosing[me] = true;
    for (int other = 0; other < threads; other++) {
        unsigned long theirs = lock->number[other];
        highest = theirs > highest ? theirs : highest;
    }
    lock->number[me] = highest + 1;
    lock->choosing[me] = false;

    for (int other = 0; other < threads; other++) {
        while (lock->choosing[other]) /* it may be about to take a number as low as ours */
            il_pause();
        while (goes_before(lock, other, me))
            il_pause();
    }
}

void bakery_unlock(struct bakery *lock, int me)
{
    lock->number[me] = 0;
}
