/* WRONG: strict turns do exclude, but a thread that wants two turns in a row must wait for one that
 * is not even interested. This is one half of Peterson's algorithm. */
#include "section.h"

static atomic_int turn;

static void lock(int me)
{
    while (turn != me)
        il_pause();
}

static void unlock(int me)
{
    turn = 1 - me;
}

void alternation(void)
{
    compete_in_pair(lock, unlock);
}
