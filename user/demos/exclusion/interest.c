/* WRONG: announcing yourself first does exclude, but if both announce at once, both wait for ever.
 * This is the other half of Peterson's algorithm: it lacks `turn` to break the tie. */
#include "section.h"

static atomic_bool interested[2];

static void lock(int me)
{
    int other = 1 - me;
    interested[me] = true;
    narrate("announces its interest");
    let_others_step();
    while (interested[other])
        il_pause();
}

static void unlock(int me)
{
    interested[me] = false;
}

void interest(void)
{
    compete_in_pair(lock, unlock);
}
