/* Deadlock: two transfers lock the accounts in opposite orders. */
#include "common.h"

static struct {
    pthread_mutex_t mutex;
    int balance;
} accounts[2];

static void *transfer(void *id)
{
    long from = MENDED ? 0 : (long)id;
    lock(&accounts[from].mutex);
    lock(&accounts[!from].mutex);
    accounts[from].balance--;
    accounts[!from].balance++;
    unlock(&accounts[!from].mutex);
    unlock(&accounts[from].mutex);
    return NULL;
}

int main(void)
{
    start(2, transfer);
    join_all();
}
