/* Santa Claus with two dozen processes and a log. The bug: an elf counts itself outside the mutex
 * under which it is decided who wakes Santa, so two may see the same group complete. */
#include "job.h"

enum { ELVES = 15, REINDEER = 9, GROUP = 3 };

static struct workshop {
    sem_t mutex, santa, door, helped, hitched, log;
    int elves, reindeer, line;
} * workshop;
static FILE *log_file;

static void note(const char *who, const char *what)
{
    sem_wait(&workshop->log);
    fprintf(log_file, "%d: %s: %s\n", ++workshop->line, who, what);
    fflush(log_file);
    sem_post(&workshop->log);
}

static int elves_with(int more)
{
    sem_wait(&workshop->mutex);
    int count = workshop->elves += more;
    sem_post(&workshop->mutex);
    return count;
}

static void elf(void)
{
    usleep(rand() % 3 * 1000);
    sem_wait(&workshop->door);
    int count = elves_with(1);
    note("elf", "needs help");
    if ((mended ? count : elves_with(0)) == GROUP)
        sem_post(&workshop->santa);
    sem_wait(&workshop->helped); /* awaits help */
    if (elves_with(-1) == 0)
        for (int i = 0; i < GROUP; i++)
            sem_post(&workshop->door);
}

static void reindeer(void)
{
    note("reindeer", "is back");
    sem_wait(&workshop->hitched);
}

static void santa(void)
{
    for (int group = 0; group < ELVES / GROUP; group++) {
        sem_wait(&workshop->santa);
        note("Santa", "helps");
        assert(elves_with(0) == GROUP); /* counts the elves */
        for (int i = 0; i < GROUP; i++)
            sem_post(&workshop->helped);
    }
    for (int i = 0; i < REINDEER; i++)
        sem_post(&workshop->hitched);
}

int main(int argc, char **argv)
{
    (void)argv;
    mended = argc > 1;
    log_file = fopen("santa.log", "w");
    workshop = shared_memory(sizeof *workshop);
    sem_t *zeros[] = {&workshop->santa, &workshop->helped, &workshop->hitched};
    for (int i = 0; i < 3; i++)
        sem_init(zeros[i], 1, 0);
    sem_init(&workshop->mutex, 1, 1);
    sem_init(&workshop->log, 1, 1);
    sem_init(&workshop->door, 1, GROUP);
    start(santa);
    for (int i = 0; i < ELVES + REINDEER; i++)
        start(i < ELVES ? elf : reindeer);
    wait_for_all();
    return 0;
}
