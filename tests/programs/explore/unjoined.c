/* Order: main returns, and the bug needs all three threads to have run before it does. */
#include "common.h"

static pthread_mutex_t mutex;
static int deposits, audits_allowed = MENDED ? 2 : 1;

static void *deposit(void *unused)
{
    lock(&mutex);
    deposits++;
    unlock(&mutex);
    return unused;
}

static void *audit(void *unused)
{
    lock(&mutex);
    assert(deposits <= audits_allowed);
    unlock(&mutex);
    return unused;
}

int main(void)
{
    start(1, audit);
    start(2, deposit);
}
