/* WRONG: the left fork, then the right. If all take the left one at once, each waits for the next
 * round the table, for ever. */
#include "table.h"

static il_handle forks[SEAT_LIMIT];

static void take_forks(int i)
{
    int first = i;
    int second = RIGHT_OF(i);
    il_semaphore_down(forks[first]);
    has_one_fork(i, first);
    il_semaphore_down(forks[second]);
}

static void put_forks(int i)
{
    il_semaphore_up(forks[i]);
    il_semaphore_up(forks[RIGHT_OF(i)]);
}

void naive(void)
{
    create_semaphores(forks, "fork", 1);
    dine(take_forks, put_forks);
}
