/* Dekker's, the first correct solution. When both are interested, the one whose turn it is insists,
 * and the other withdraws until the turn has come round. */
#include <interlock.h>

#include "locks.h"

void dekker_lock(struct dekker *lock, int me)
{
    int other = 1 - me;
    lock->interested[me] = true;
    while (lock->interested[other]) {
        if (lock->turn == other) {
            lock->interested[me] = false;
            while (lock->turn == other)
                il_pause();
            lock->interested[me] = true;
        }
        il_pause();
    }
}

void dekker_unlock(struct dekker *lock, int me)
{
    lock->turn = 1 - me;
    lock->interested[me] = false;
}
