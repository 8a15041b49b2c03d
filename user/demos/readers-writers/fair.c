/* readers-first.c behind a turnstile, which the kernel hands on in order of arrival. A writer stays
 * in it until the readers inside have left, so those who come later queue behind the writer. */
#include "database.h"

static il_handle turnstile, mutex, database;
static int reading;

static void reader(void)
{
    il_mutex_lock(turnstile);
    il_mutex_lock(mutex);
    if (++reading == 1)
        il_semaphore_down(database);
    il_mutex_unlock(mutex);
    il_mutex_unlock(turnstile);

    read_database();

    il_mutex_lock(mutex);
    if (--reading == 0)
        il_semaphore_up(database);
    il_mutex_unlock(mutex);
}

static void writer(void)
{
    il_mutex_lock(turnstile);
    il_semaphore_down(database);
    il_mutex_unlock(turnstile);
    write_database();
    il_semaphore_up(database);
}

void with_fairness(void)
{
    turnstile = il_mutex_create("turnstile", 0);
    mutex = il_mutex_create("mutex", 0);
    database = il_semaphore_create("database", 1);
    run_database(reader, writer);
}
