/* Two processes, with the buffer in System V shared memory and Dijkstra's three semaphores as one
 * set. A call of semop takes all that it names or nothing, so the mistake of swapped.c cannot be
 * made. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/sem.h>
#include <sys/shm.h>
#include <sys/wait.h>
#include <unistd.h>

#include "buffer.h"

enum { EMPTY, FULL, MUTEX, SEMAPHORES };

static int set;
static struct ring {
    int in, out, items[SLOT_LIMIT];
} * ring;

static int checked(int result, const char *call)
{
    require(result >= 0, "%s: %s", call, strerror(errno));
    return result;
}

static void change(unsigned short semaphore, short amount)
{
    struct sembuf both[] = {{.sem_num = semaphore, .sem_op = amount},
                            {.sem_num = MUTEX, .sem_op = amount}};
    checked(semop(set, both, 2), "semop");
}

static void put(int item)
{
    change(EMPTY, -1);
    narrate("puts item %d into slot %d", item, ring->in);
    ring->items[ring->in] = item;
    ring->in = (ring->in + 1) % slots;
    change(FULL, +1);
}

static int take(void)
{
    change(FULL, -1);
    int item = ring->items[ring->out];
    narrate("takes item %d from slot %d", item, ring->out);
    ring->out = (ring->out + 1) % slots;
    change(EMPTY, +1);
    return item;
}

static _Noreturn void producer(void)
{
    snprintf(self->name, sizeof self->name, "producer");
    for (int item = 0; item < traffic.producers * traffic.rounds; item++)
        put(item);
    _exit(0);
}

static void consumer(int number)
{
    for (int i = 0; i < traffic.producers * traffic.rounds; i++) {
        wait_begins();
        int item = take();
        wait_ends();
        ledger_record(number, item);
    }
}

void with_sysv(void)
{
    int memory = checked(shmget(IPC_PRIVATE, sizeof *ring, 0600), "shmget");
    ring = shmat(memory, NULL, 0);
    require(ring != (void *)-1, "shmat: %s", strerror(errno));
    checked(shmctl(memory, IPC_RMID, NULL), "shmctl"); /* it goes when the last process does */
    set = checked(semget(IPC_PRIVATE, SEMAPHORES, 0600), "semget");
    unsigned short values[] = {[EMPTY] = slots, [FULL] = 0, [MUTEX] = 1};
    checked(semctl(set, 0, SETALL, values), "semctl");

    if (checked(fork(), "fork") == 0)
        producer();
    ledger_open(traffic);
    start_worker("consumer", consumer, 0);
    join_workers();
    int status;
    checked(wait(&status), "wait");
    checked(semctl(set, 0, IPC_RMID), "semctl"); /* or the set would outlive the program */
    require(status == 0, "the producer's process failed");
    conclude();
}
