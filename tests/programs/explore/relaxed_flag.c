/* Race: a relaxed flag publishes nothing. */
#include "common.h"

static struct {
    int header, payload;
} message;
static atomic_bool sent;

static void *send(void *unused)
{
    message.payload = 42;
    atomic_store_explicit(&sent, true, MENDED ? memory_order_release : memory_order_relaxed);
    return unused;
}

int main(void)
{
    start(1, send);
    while (!atomic_load_explicit(&sent, memory_order_acquire))
        continue;
    assert(message.payload == 42);
    join_all();
}
