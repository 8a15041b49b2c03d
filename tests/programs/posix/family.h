/* What the POSIX test programs share. Unless one says otherwise, it also runs on the host. */
#pragma once

#include "../libc/expect.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <sys/wait.h>

#undef RUN
#define RUN(test) (test(), puts(#test), fflush(stdout))

/* Runs the statements in a child, which then exits with 0. */
#define CHILD(...)                                                                                 \
    ({                                                                                             \
        pid_t forked = fork();                                                                     \
        if (forked == 0) {                                                                         \
            __VA_ARGS__;                                                                           \
            _exit(0);                                                                              \
        }                                                                                          \
        EXPECT(forked > 0, true);                                                                  \
        forked;                                                                                    \
    })

/* Its exit status, or minus the signal that ended it. */
static inline int end_of(pid_t child)
{
    int status;
    pid_t result;
    while ((result = waitpid(child, &status, 0)) < 0 && errno == EINTR)
        continue;
    EXPECT(result, child);
    return WIFSIGNALED(status) ? -WTERMSIG(status) : WEXITSTATUS(status);
}

static inline void *shared(size_t size)
{
    void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    EXPECT(memory != MAP_FAILED, true);
    return memory;
}

static inline void handle(int number, void (*handler)(int), int flags)
{
    EXPECT(sigaction(number, &(struct sigaction){.sa_handler = handler, .sa_flags = flags}, NULL),
           0);
}

static inline sigset_t only(int number)
{
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, number);
    return set;
}

static inline void mask(int how, int number)
{
    sigset_t set = only(number);
    EXPECT(pthread_sigmask(how, &set, NULL), 0);
}

/* SIGALRM again and again, so that one is sure to find the caller waiting; 0 stops it. */
static inline void pester(long microseconds)
{
    EXPECT(setitimer(ITIMER_REAL, &(struct itimerval){{0, microseconds}, {0, microseconds}}, NULL),
           0);
}

static inline void do_nothing(int number)
{
    (void)number;
}

static inline void expect_text(int descriptor, const char *wanted)
{
    char text[100] = "";
    size_t length = 0;
    for (long size; (size = read(descriptor, text + length, sizeof text - 1 - length)) > 0;)
        length += size;
    if (strcmp(text, wanted) != 0) {
        printf("read \"%s\", not \"%s\"\n", text, wanted);
        exit(1);
    }
}
