/* Deadlock: a reader takes a mutex that a writer holds while it waits for the rwlock. */
#include "common.h"

static pthread_rwlock_t table;
static pthread_mutex_t journal;
static int entries;

static void *change(void *unused)
{
    if (!MENDED)
        lock(&journal);
    pthread_rwlock_wrlock(&table);
    if (MENDED)
        lock(&journal);
    entries++;
    unlock(&journal);
    pthread_rwlock_unlock(&table);
    return unused;
}

int main(void)
{
    start(1, change);
    pthread_rwlock_rdlock(&table);
    lock(&journal);
    printf("%d\n", entries);
    unlock(&journal);
    pthread_rwlock_unlock(&table);
    join_all();
}
