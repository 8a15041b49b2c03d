/* A channel is a bounded buffer. */
#include "primitives.h"

enum { EMPTY, FULL, MUTEX };

static const struct semaphores *semaphores;
static int buffer[SLOTS], sent, received;

static void send(int item)
{
    semaphores->down(EMPTY);
    semaphores->down(MUTEX);
    int slot = sent % SLOTS;
    let_others_step();
    buffer[slot] = item;
    sent++;
    semaphores->up(MUTEX);
    semaphores->up(FULL);
}

static int receive(void)
{
    semaphores->down(FULL);
    semaphores->down(MUTEX);
    int item = buffer[received % SLOTS];
    let_others_step();
    received++;
    semaphores->up(MUTEX);
    semaphores->up(EMPTY);
    return item;
}

struct channel messages_from_semaphores(const struct semaphores *given)
{
    semaphores = given;
    semaphores->init(EMPTY, SLOTS);
    semaphores->init(FULL, 0);
    semaphores->init(MUTEX, 1);
    return (struct channel){send, receive};
}
