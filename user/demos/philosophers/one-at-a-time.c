/* One mutex around the whole meal. Safe and free of deadlock, but with forks enough for two, only
 * one eats: see the greatest concurrency. */
#include "table.h"

static il_handle table;

static void take_forks(int i)
{
    (void)i;
    il_mutex_lock(table);
}

static void put_forks(int i)
{
    (void)i;
    il_mutex_unlock(table);
}

void one_at_a_time(void)
{
    table = il_mutex_create("table", 0);
    dine(take_forks, put_forks);
}
