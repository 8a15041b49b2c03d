/* Courtois, Heymans and Parnas's second solution. Writers use the readers' trick against them: the
 * first writer to arrive shuts the gate, and the last to leave opens it. Readers queue in `lobby`,
 * so that at most one is ahead of a writer at the gate. Now it is readers who can starve. */
#include "database.h"

static il_handle readers_mutex, writers_mutex, lobby, gate, database;
static int reading, writing;

static void reader(void)
{
    il_mutex_lock(lobby);
    il_semaphore_down(gate);
    il_mutex_lock(readers_mutex);
    if (++reading == 1)
        il_semaphore_down(database);
    il_mutex_unlock(readers_mutex);
    il_semaphore_up(gate);
    il_mutex_unlock(lobby);

    read_database();

    il_mutex_lock(readers_mutex);
    if (--reading == 0)
        il_semaphore_up(database);
    il_mutex_unlock(readers_mutex);
}

static void writer(void)
{
    il_mutex_lock(writers_mutex);
    if (++writing == 1)
        il_semaphore_down(gate);
    il_mutex_unlock(writers_mutex);

    il_semaphore_down(database);
    write_database();
    il_semaphore_up(database);

    il_mutex_lock(writers_mutex);
    if (--writing == 0)
        il_semaphore_up(gate);
    il_mutex_unlock(writers_mutex);
}

void writers_first(void)
{
    readers_mutex = il_mutex_create("readers_mutex", 0);
    writers_mutex = il_mutex_create("writers_mutex", 0);
    lobby = il_mutex_create("lobby", 0);
    gate = il_semaphore_create("gate", 1);
    database = il_semaphore_create("database", 1);
    run_database(reader, writer);
}
