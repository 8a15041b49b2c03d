/* WRONG: a lock variable. Testing it and setting it are two steps, so the lock has the very race
 * that it was meant to prevent. Compare user/sync/tas.c. */
#include "section.h"

static atomic_bool taken;

static void lock(int me)
{
    (void)me;
    while (taken)
        il_pause();
    narrate("sees that the lock is free");
    let_others_step();
    taken = true;
}

static void unlock(int me)
{
    (void)me;
    taken = false;
}

void flag(void)
{
    compete(lock, unlock);
}
