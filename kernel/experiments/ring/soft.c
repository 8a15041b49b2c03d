/* Soft synchronization: nothing is ever held up. There is no count, the handler alone writes `in`
 * and the thread alone `out`, and each moves its index only when it has done with the slot. It is
 * right for exactly one producer and one consumer. */
#include <stdatomic.h>

#include "experiments/ring/ring.h"

static int ring[RING_SIZE];
static atomic_uint in, out;

static bool prologue(struct gate *gate)
{
    (void)gate;
    ring[in % RING_SIZE] = read_key();
    in++;
    return false;
}

static int take(void)
{
    if (out == in)
        return NO_KEY;
    int key = ring[out % RING_SIZE];
    out++;
    return key;
}

void ring_soft(void)
{
    static struct gate keyboard = {.name = "keyboard", .prologue = prologue};
    type_on(&keyboard, take);
}
