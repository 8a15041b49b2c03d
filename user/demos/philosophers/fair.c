/* states.c with a ticket for each hungry philosopher, who also defers to a neighbour that has been
 * hungry for longer. The oldest ticket waits only for meals already begun, so nobody starves. The
 * price is a fork that sometimes lies idle. */
#include "table.h"

static enum { THINKING, HUNGRY, EATING } state[SEAT_LIMIT];
static long ticket[SEAT_LIMIT], next_ticket;
static il_handle mutex, may_eat[SEAT_LIMIT];

static bool goes_before(int other, int i)
{
    return state[other] == EATING || (state[other] == HUNGRY && ticket[other] < ticket[i]);
}

static void test(int i)
{
    if (state[i] == HUNGRY && !goes_before(LEFT_OF(i), i) && !goes_before(RIGHT_OF(i), i)) {
        state[i] = EATING;
        il_semaphore_up(may_eat[i]);
    }
}

static void take_forks(int i)
{
    il_mutex_lock(mutex);
    state[i] = HUNGRY;
    ticket[i] = next_ticket++;
    test(i);
    il_mutex_unlock(mutex);
    il_semaphore_down(may_eat[i]);
}

static void put_forks(int i)
{
    il_mutex_lock(mutex);
    state[i] = THINKING;
    test(LEFT_OF(i));
    test(RIGHT_OF(i));
    il_mutex_unlock(mutex);
}

void with_fairness(void)
{
    mutex = il_mutex_create("mutex", 0);
    create_semaphores(may_eat, "may_eat", 0);
    dine(take_forks, put_forks);
}
