/* WRONG: whoever finds the right fork taken puts the left one back and starts again. Nobody blocks
 * for ever, but if they keep in step, all are busy and none eats. */
#include "table.h"

static il_handle forks[SEAT_LIMIT];

static void take_forks(int i)
{
    for (;;) {
        il_semaphore_down(forks[i]);
        has_one_fork(i, i);
        if (il_semaphore_down_until(forks[RIGHT_OF(i)], IL_NO_WAIT) == IL_OK)
            return;
        gave_up(i);
        il_semaphore_up(forks[i]);
        il_pause();
    }
}

static void put_forks(int i)
{
    il_semaphore_up(forks[i]);
    il_semaphore_up(forks[RIGHT_OF(i)]);
}

void polite(void)
{
    create_semaphores(forks, "fork", 1);
    dine(take_forks, put_forks);
}
