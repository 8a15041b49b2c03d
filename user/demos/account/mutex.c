/* The critical section runs from the read to the write. */
#include "account.h"

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static long balance;

static void change(long amount)
{
    pthread_mutex_lock(&mutex);
    long old = balance;
    has_read(old);
    balance = old + amount;
    pthread_mutex_unlock(&mutex);
}

static long final_balance(void)
{
    return balance;
}

void with_mutex(void)
{
    run_account(change, final_balance);
}
