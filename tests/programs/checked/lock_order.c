/* The two orders never meet in time, so only their cycle gives the deadlock away. With -DMENDED
 * both are taken under a third lock, which makes them safe. */
#include "../explore/common.h"

static pthread_mutex_t outer, a, b;

static void *both(void *id)
{
    if (MENDED)
        lock(&outer);
    lock(id ? &b : &a);
    lock(id ? &a : &b);
    unlock(&a);
    unlock(&b);
    if (MENDED)
        unlock(&outer);
    return NULL;
}

int main(void)
{
    start(1, both);
    join_all();
    both(&a);
    puts("done");
}
