/* Livelock: each announces its interest and then waits for the other's to end. */
#include "common.h"

static atomic_int wants[2], turn;
static int counter;

static void *add(void *id)
{
    int me = (int)(long)id;
    wants[me] = true;
    turn = !me;
    while (wants[!me] && (!MENDED || turn != me))
        continue;
    counter++;
    wants[me] = false;
    return NULL;
}

int main(void)
{
    start(2, add);
    join_all();
    assert(counter == 2);
}
