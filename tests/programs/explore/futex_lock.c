/* Lost wakeup: a woken thread takes the lock without saying that others may still sleep. */
#include "common.h"

enum { FREE, TAKEN, CONTENDED };
static atomic_uint word;
static int counter;

static void *add(void *unused)
{
    unsigned seen = FREE;
    while (!atomic_compare_exchange_strong(&word, &seen, TAKEN) &&
           atomic_exchange(&word, CONTENDED) != FREE) {
        il_futex_wait(&word, CONTENDED, IL_FOREVER, 0);
        seen = MENDED ? -1U : FREE;
    }
    counter++;
    if (atomic_exchange(&word, FREE) == CONTENDED)
        il_futex_wake(&word, 1);
    return unused;
}

int main(void)
{
    start(3, add);
    join_all();
    assert(counter == 3);
}
