/* Courtois, Heymans and Parnas's first solution. The first reader in takes the database for all
 * readers, and the last one out gives it back; that is another thread, so it is a semaphore and not
 * a mutex. While readers keep coming, a writer waits: run `readers-writers starve`. */
#include "database.h"

static il_handle mutex, database;
static int reading;

static void reader(void)
{
    il_mutex_lock(mutex);
    if (++reading == 1)
        il_semaphore_down(database);
    il_mutex_unlock(mutex);

    read_database();

    il_mutex_lock(mutex);
    if (--reading == 0)
        il_semaphore_up(database);
    il_mutex_unlock(mutex);
}

static void writer(void)
{
    il_semaphore_down(database);
    write_database();
    il_semaphore_up(database);
}

void readers_first(void)
{
    mutex = il_mutex_create("mutex", 0);
    database = il_semaphore_create("database", 1);
    run_database(reader, writer);
}
