/* Atomicity: the lock is dropped between the check and the withdrawal. */
#include "common.h"

static pthread_mutex_t mutex;
static int balance = 100;

static void *withdraw(void *unused)
{
    lock(&mutex);
    bool covered = balance >= 70;
    if (!MENDED) {
        unlock(&mutex);
        lock(&mutex);
    }
    if (covered)
        balance -= 70;
    unlock(&mutex);
    return unused;
}

int main(void)
{
    start(2, withdraw);
    join_all();
    printf("%d\n", balance);
    return balance < 0 ? 7 : 0;
}
