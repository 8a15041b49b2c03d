/* WRONG: hard.c with interrupts on. A key that comes between the read of `count` and its write is
 * in the ring, but not counted. */
#include "experiments/ring/ring.h"

static int ring[RING_SIZE];
static unsigned in, out, count;

static bool prologue(struct gate *gate)
{
    (void)gate;
    ring[in++ % RING_SIZE] = read_key();
    count++;
    return false;
}

static int take(void)
{
    int key = NO_KEY;
    unsigned filled = count;
    if (filled > 0) {
        key = ring[out++ % RING_SIZE];
        count = filled - 1;
    }
    return key;
}

void ring_racy(void)
{
    static struct gate keyboard = {.name = "keyboard", .prologue = prologue};
    type_on(&keyboard, take);
}
