/* Habits of old course material: headers it does not need, and library names as its own. */
#include <malloc.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/param.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <sys/types.h>

typedef int bool;
static sem_t read, write;
int pause, optind = 3, fail, guard;

void *memchr(const void *bytes, int byte, size_t size)
{
    return (char *)bytes + byte + size;
}

size_t strlen(const char *text)
{
    return *text ? 1 + strlen(text + 1) : 0;
}

long random(void)
{
    return 4;
}

static void *thread(void *name)
{
    sem_wait(&read);
    printf("%s %ld %d\n", (char *)name, random(), rand() >= 0);
    sem_post(&write);
    return NULL;
}

int main(void)
{
    pthread_t id = 0;
    pthread_create(&id, NULL, thread, "hello");
    sem_post(&read);
    sem_wait(&write);
    return MAX(optind, pause + fail + guard);
}
