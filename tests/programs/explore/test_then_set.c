/* Atomicity: a spinlock that tests and then sets. Its twin counts its spins, and still passes. */
#include "common.h"

static atomic_int taken, inside;

static void *enter_twice(void *unused)
{
    for (int round = 0, spins = 0; round < 2; round++) {
        do {
            while (taken)
                spins++, il_pause();
        } while (atomic_exchange(&taken, true) && MENDED);
        int others = inside++;
        assert(others == 0);
        inside--;
        taken = false;
    }
    return unused;
}

int main(void)
{
    start(3, enter_twice);
    join_all();
}
