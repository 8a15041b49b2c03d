/* Each case has a bug. With a second argument it is its mended twin. */
#pragma once

#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/sem.h>
#include <sys/shm.h>
#include <sys/wait.h>
#include <unistd.h>

static bool mended __attribute__((unused));

struct job_case {
    const char *name;
    void (*run)(void);
};
#define CASE(name)                                                                                 \
    {                                                                                              \
#name, name                                                                                \
    }

#define CASES(...)                                                                                 \
    int main(int argc, char **argv)                                                                \
    {                                                                                              \
        static const struct job_case cases[] = {__VA_ARGS__, {0}};                                 \
        const struct job_case *chosen = cases;                                                     \
        while (strcmp(chosen->name, argv[1]) != 0)                                                 \
            chosen++;                                                                              \
        mended = argc > 2;                                                                         \
        chosen->run();                                                                             \
        return 0;                                                                                  \
    }

static inline pid_t start(void (*body)(void))
{
    pid_t child = fork();
    if (child == 0) {
        body();
        exit(0);
    }
    return child;
}

static inline void wait_for_all(void)
{
    while (wait(NULL) > 0 || errno == EINTR)
        continue;
}

static inline void *shared_memory(size_t size)
{
    return mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
}

static inline void change(int set, int number, int amount)
{
    semop(set, &(struct sembuf){number, (short)amount, 0}, 1);
}

static inline void on_signal(int number, void (*handler)(int))
{
    sigaction(number, &(struct sigaction){.sa_handler = handler}, NULL);
}

static inline sigset_t block(int how, int number)
{
    sigset_t set, before;
    sigemptyset(&set);
    sigaddset(&set, number);
    sigprocmask(how, &set, &before);
    return before;
}
