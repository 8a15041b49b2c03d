/* A channel is a bounded buffer. */
#include "primitives.h"

enum { NOT_FULL, NOT_EMPTY };

static const struct a_monitor *monitor;
static int buffer[SLOTS], sent, received;

static void send(int item)
{
    monitor->enter();
    while (sent - received == SLOTS)
        monitor->wait(NOT_FULL);
    int slot = sent % SLOTS;
    let_others_step();
    buffer[slot] = item;
    sent++;
    monitor->signal(NOT_EMPTY);
    monitor->leave();
}

static int receive(void)
{
    monitor->enter();
    while (sent == received)
        monitor->wait(NOT_EMPTY);
    int item = buffer[received % SLOTS];
    let_others_step();
    received++;
    monitor->signal(NOT_FULL);
    monitor->leave();
    return item;
}

struct channel messages_from_monitor(const struct a_monitor *given)
{
    monitor = given;
    monitor->init();
    return (struct channel){send, receive};
}
