/* The prologue only empties the device, and the epilogue fills the ring. Epilogues wait while the
 * guard is held, so the ring is as plain as in hard.c, and yet interrupts stay on. Only the one
 * word between the two halves needs care; like a real controller's, it holds a single key. So a
 * second key that comes before the epilogue is an overrun, which `--depth 2` finds. */
#include <stdatomic.h>

#include "experiments/ring/ring.h"

static atomic_int latest;
static int ring[RING_SIZE];
static unsigned in, out, count;

static bool prologue(struct gate *gate)
{
    (void)gate;
    latest = read_key();
    return true;
}

static void epilogue(struct gate *gate)
{
    (void)gate;
    int key = atomic_exchange(&latest, NO_KEY);
    if (key != NO_KEY) {
        ring[in++ % RING_SIZE] = key;
        count++;
    }
}

static int take(void)
{
    int key = NO_KEY;
    guard_enter();
    unsigned filled = count;
    if (filled > 0) {
        key = ring[out++ % RING_SIZE];
        count = filled - 1;
    }
    guard_leave();
    return key;
}

void ring_epilogue(void)
{
    static struct gate keyboard = {.name = "keyboard", .prologue = prologue, .epilogue = epilogue};
    type_on(&keyboard, take);
}
