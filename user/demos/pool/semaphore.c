/* A counting semaphore is a pool. It serves one unit at a time only: two threads that each collect
 * several, by repeating P, can end up with half the pool each and wait for ever. */
#include "pool.h"

static il_handle available;

static void acquire(int one)
{
    (void)one;
    il_semaphore_down(available);
}

static void release(int one)
{
    (void)one;
    il_semaphore_up(available);
}

void with_semaphore(void)
{
    available = il_semaphore_create("available", UNITS);
    run_pool((struct pool){acquire, release, .largest_request = 1});
}
