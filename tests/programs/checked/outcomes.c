/* outcomes N: small programs with many results, for comparing the reduced search with the full. */
#include "../explore/common.h"

static pthread_mutex_t mutex;
static pthread_cond_t changed;
static sem_t units;
static atomic_int x, y;
static int plain, seen[3];

static void *atomics(void *id)
{
    long me = (long)id;
    atomic_store_explicit(me ? &x : &y, 1 + me, memory_order_relaxed);
    seen[me] = atomic_load_explicit(me ? &y : &x, memory_order_relaxed);
    return NULL;
}

static void *racy(void *id)
{
    plain = plain * 2 + 1 + (int)(long)id;
    return NULL;
}

static void *trying(void *id)
{
    if (pthread_mutex_trylock(&mutex) == 0) {
        plain = plain * 3 + 1 + (int)(long)id;
        unlock(&mutex);
    }
    return NULL;
}

static void *signalling(void *id)
{
    lock(&mutex);
    if (id)
        pthread_cond_wait(&changed, &mutex);
    plain = plain * 3 + 1 + (int)(long)id;
    pthread_cond_signal(&changed);
    unlock(&mutex);
    return NULL;
}

static void *posting(void *id)
{
    if (id)
        seen[1] = sem_trywait(&units) + 2 * x;
    else
        sem_post(&units), x = 1;
    return NULL;
}

static void *tickets(void *id)
{
    int drawn = 0;
    for (int i = 0; i < 3; i++)
        drawn |= 1 << x++;
    seen[(long)id] = drawn;
    return NULL;
}

int main(int argc, char **argv)
{
    void *(*const bodies[])(void *) = {atomics, racy, trying, signalling, posting, tickets};
    void *(*body)(void *) = bodies[argc > 1 ? atoi(argv[1]) : 0];
    start(1, body);
    body((void *)1);
    join_all();
    printf("%d %d %d\n", plain, seen[0], seen[1]);
}
