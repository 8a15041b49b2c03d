/* Dijkstra's solution takes both forks in one step, so nobody holds one while waiting. A hungry
 * philosopher sleeps on a semaphore of their own until somebody finds both neighbours not eating.
 * It cannot deadlock, but it can starve: run `philosophers starve`. */
#include "table.h"

static enum { THINKING, HUNGRY, EATING } state[SEAT_LIMIT];
static il_handle mutex, may_eat[SEAT_LIMIT];

static void test(int i)
{
    if (state[i] == HUNGRY && state[LEFT_OF(i)] != EATING && state[RIGHT_OF(i)] != EATING) {
        state[i] = EATING;
        il_semaphore_up(may_eat[i]);
    }
}

static void take_forks(int i)
{
    il_mutex_lock(mutex);
    state[i] = HUNGRY;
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

void with_states(void)
{
    mutex = il_mutex_create("mutex", 0);
    create_semaphores(may_eat, "may_eat", 0);
    dine(take_forks, put_forks);
}
