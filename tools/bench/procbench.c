/*
 * Costs between processes, in plain POSIX C: the same file runs on Interlock and on Linux.
 *
 *   procbench [PERCENT]    PERCENT scales every round count (default 100)
 *
 * Prints "bench NAME NANOSECONDS_PER_OPERATION" per row; a wrong result exits 1.
 * Under QEMU's -icount shift=0, one nanosecond is one guest instruction.
 */
#include <fcntl.h>
#include <semaphore.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/msg.h>
#include <sys/sem.h>
#include <sys/wait.h>
#include <unistd.h>

#include "bench.h"

static void reap(pid_t child, int expected)
{
    int status;
    require(waitpid(child, &status, 0) == child, "waitpid");
    require(WIFEXITED(status) && WEXITSTATUS(status) == expected, "the child's status");
}

/* Two processes take turns: each wakes the other side, and then waits on its own. */
static long ping_pong(void (*wake)(int side), void (*await)(int side))
{
    pid_t child = fork();
    require(child >= 0, "fork");
    for (long i = 0; i < rounds; i++) {
        if (child) {
            wake(1);
            await(0);
        } else {
            await(1);
            wake(0);
        }
    }
    if (!child)
        _exit(0);
    reap(child, 0);
    return 2 * rounds;
}

static long fork_wait(void)
{
    for (long i = 0; i < rounds; i++) {
        pid_t child = fork();
        require(child >= 0, "fork");
        if (!child)
            _exit(i % 100);
        reap(child, i % 100);
    }
    return rounds;
}

static sem_t *batons;
static void baton_wake(int side)
{
    require(sem_post(&batons[side]) == 0, "sem_post");
}
static void baton_await(int side)
{
    require(sem_wait(&batons[side]) == 0, "sem_wait");
}

static long shared_sem_handoff(void)
{
    batons =
        mmap(NULL, 2 * sizeof *batons, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    require(batons != MAP_FAILED, "mmap");
    require(sem_init(&batons[0], 1, 0) == 0 && sem_init(&batons[1], 1, 0) == 0, "sem_init");
    return ping_pong(baton_wake, baton_await);
}

static int pipes[2][2];
static void pipe_wake(int side)
{
    require(write(pipes[side][1], "x", 1) == 1, "write");
}

static void pipe_await(int side)
{
    char byte;
    require(read(pipes[side][0], &byte, 1) == 1 && byte == 'x', "read");
}

static long pipe_handoff(void)
{
    require(pipe(pipes[0]) == 0 && pipe(pipes[1]) == 0, "pipe");
    return ping_pong(pipe_wake, pipe_await);
}

static int set;
static void set_wake(int side)
{
    require(semop(set, &(struct sembuf){side, 1, 0}, 1) == 0, "V");
}
static void set_await(int side)
{
    require(semop(set, &(struct sembuf){side, -1, 0}, 1) == 0, "P");
}

static long semop_handoff(void)
{
    set = semget(IPC_PRIVATE, 2, 0600);
    require(set >= 0, "semget");
    long operations = ping_pong(set_wake, set_await);
    require(semctl(set, 0, IPC_RMID) == 0, "semctl");
    return operations;
}

struct letter {
    long type, text;
};
static int queue;

static void queue_wake(int side)
{
    require(msgsnd(queue, &(struct letter){side + 1, 42}, sizeof(long), 0) == 0, "msgsnd");
}

static void queue_await(int side)
{
    struct letter letter;
    require(msgrcv(queue, &letter, sizeof(long), side + 1, 0) == sizeof(long), "msgrcv");
    require(letter.text == 42, "the letter's text");
}

static long message_handoff(void)
{
    queue = msgget(IPC_PRIVATE, 0600);
    require(queue >= 0, "msgget");
    long operations = ping_pong(queue_wake, queue_await);
    require(msgctl(queue, IPC_RMID, NULL) == 0, "msgctl");
    return operations;
}

static volatile sig_atomic_t handled;
static void count_signal(int number)
{
    handled += number == SIGUSR1;
}

static long signal_handled(void)
{
    require(sigaction(SIGUSR1, &(struct sigaction){.sa_handler = count_signal}, NULL) == 0,
            "sigaction");
    pid_t self = getpid();
    for (long i = 0; i < rounds; i++)
        require(kill(self, SIGUSR1) == 0, "kill");
    require(handled == rounds, "every signal was handled");
    return rounds;
}

static const struct row rows[] = {
    {"fork_wait", fork_wait, 500},
    {"shared_sem_handoff", shared_sem_handoff, 5000},
    {"pipe_handoff", pipe_handoff, 5000},
    {"semop_handoff", semop_handoff, 5000},
    {"message_handoff", message_handoff, 5000},
    {"signal_handled", signal_handled, 10000},
};

int main(int argc, char **argv)
{
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++)
        measure(&rows[i], argc > 1 ? atoi(argv[1]) : 100);
    return 0;
}
