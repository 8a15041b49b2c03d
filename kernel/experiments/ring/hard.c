/* Hard synchronization: interrupts off. Simple and general, but it delays every interrupt, even
 * those that have nothing to do with this ring. */
#include "experiments/ring/ring.h"
#include "sync/irq_section.h"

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
    irq_section_enter();
    unsigned filled = count;
    if (filled > 0) {
        key = ring[out++ % RING_SIZE];
        count = filled - 1;
    }
    irq_section_leave();
    return key;
}

void ring_hard(void)
{
    static struct gate keyboard = {.name = "keyboard", .prologue = prologue};
    type_on(&keyboard, take);
}
