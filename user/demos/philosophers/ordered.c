/* Everybody takes the fork with the lower number first. A cycle of waiting would need somebody who
 * holds a higher fork and wants a lower one, so there is none. */
#include "table.h"

static il_handle forks[SEAT_LIMIT];

static void take_forks(int i)
{
    int first = i < RIGHT_OF(i) ? i : RIGHT_OF(i);
    int second = i < RIGHT_OF(i) ? RIGHT_OF(i) : i;
    il_semaphore_down(forks[first]);
    has_one_fork(i, first);
    il_semaphore_down(forks[second]);
}

static void put_forks(int i)
{
    il_semaphore_up(forks[i]);
    il_semaphore_up(forks[RIGHT_OF(i)]);
}

void with_order(void)
{
    create_semaphores(forks, "fork", 1);
    dine(take_forks, put_forks);
}
