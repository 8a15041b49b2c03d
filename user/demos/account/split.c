/* WRONG: every access is under the lock, so there is no data race, and still an update is lost. A
 * lock protects an invariant, here "nobody has written since I read", and not a variable. */
#include "account.h"

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static long balance;

static void change(long amount)
{
    pthread_mutex_lock(&mutex);
    long old = balance;
    pthread_mutex_unlock(&mutex);
    has_read(old);
    pthread_mutex_lock(&mutex);
    balance = old + amount;
    pthread_mutex_unlock(&mutex);
}

static long final_balance(void)
{
    return balance;
}

void split(void)
{
    run_account(change, final_balance);
}
