/* Fails only if three threads take their steps in one exact order, with many preemptions. */
#include "../explore/common.h"

static const char combination[] = "012102011202101202";
static atomic_long dialled; /* how many digits were right, or negative after a wrong one */

static void *dial(void *id)
{
    for (int i = 0; i < 6; i++) {
        long position = dialled++;
        if (position < 0 || combination[position] != '0' + (long)id) {
            dialled = -100;
            break;
        }
    }
    return NULL;
}

int main(void)
{
    start(3, dial);
    join_all();
    assert(dialled != sizeof combination - 1);
}
