/* What the C library and the POSIX server say to each other. A request is like a system call of
 * UNIX: a number and a few words, some of them addresses in the caller's memory. The answer is a
 * result, or a negative errno. */
#pragma once

#include <interlock.h>
#include <signal.h>

/* X(name, what a program that makes it is doing). The server's posix_NAME shows the arguments. */
#define POSIX_REQUESTS(X)                                                                          \
    X(fork, "fork")                                                                                \
    X(forked, "fork")                                                                              \
    X(born, "fork")                                                                                \
    X(find_program, "exec")                                                                        \
    X(execed, "exec")                                                                              \
    X(wait, "wait")                                                                                \
    X(children_time, "wait")                                                                       \
    X(relative, "process ids")                                                                     \
    X(setpgid, "process ids")                                                                      \
    X(setsid, "process ids")                                                                       \
    X(add_thread, "signals")                                                                       \
    X(end_thread, "signals")                                                                       \
    X(sigaction, "signals")                                                                        \
    X(take_signal, "signals")                                                                      \
    X(take_fault, "signals")                                                                       \
    X(kill, "signals")                                                                             \
    X(sigpending, "signals")                                                                       \
    X(sigsuspend, "signals")                                                                       \
    X(sigwait, "signals")                                                                          \
    X(signal_at_orphaning, "signals")                                                              \
    X(timer_create, "timers")                                                                      \
    X(timer_set, "timers")                                                                         \
    X(timer_get, "timers")                                                                         \
    X(timer_delete, "timers")                                                                      \
    X(close, "descriptors")                                                                        \
    X(dup, "descriptors")                                                                          \
    X(fcntl, "descriptors")                                                                        \
    X(read, "descriptors")                                                                         \
    X(write, "descriptors")                                                                        \
    X(poll, "descriptors")                                                                         \
    X(pipe, "pipes")                                                                               \
    X(lock, "file locks")                                                                          \
    X(flock, "file locks")                                                                         \
    X(open, "files")                                                                               \
    X(seek, "files")                                                                               \
    X(truncate, "files")                                                                           \
    X(sync, "files")                                                                               \
    X(map, "files")                                                                                \
    X(stat, "files")                                                                               \
    X(chmod, "files")                                                                              \
    X(make_node, "files")                                                                          \
    X(link, "files")                                                                               \
    X(unlink, "files")                                                                             \
    X(rename, "files")                                                                             \
    X(read_folder, "files")                                                                        \
    X(chdir, "files")                                                                              \
    X(getcwd, "files")                                                                             \
    X(umask, "files")                                                                              \
    X(semget, "System V semaphores")                                                               \
    X(semop, "System V semaphores")                                                                \
    X(semctl, "System V semaphores")                                                               \
    X(shmget, "System V shared memory")                                                            \
    X(shmat, "System V shared memory")                                                             \
    X(shmdt, "System V shared memory")                                                             \
    X(shmctl, "System V shared memory")                                                            \
    X(msgget, "System V message queues")                                                           \
    X(msgsnd, "System V message queues")                                                           \
    X(msgrcv, "System V message queues")                                                           \
    X(msgctl, "System V message queues")                                                           \
    X(mq_open, "POSIX message queues")                                                             \
    X(mq_send, "POSIX message queues")                                                             \
    X(mq_receive, "POSIX message queues")                                                          \
    X(mq_attributes, "POSIX message queues")                                                       \
    X(mq_notify, "POSIX message queues")

#define POSIX_NUMBER(name, doing) POSIX_##name,
enum posix_number {
    POSIX_REQUESTS(POSIX_NUMBER) POSIX_REQUEST_COUNT,
    POSIX_CTRL_C,  /* from the shell; one handle: the job's first process. Gives 1 if it was told */
    POSIX_SHUTDOWN /* from init: what is meant for the host's folder goes there now */
};

/* Added to the number by a caller that another thread could cancel. */
enum { POSIX_MAY_GIVE_UP = 1 << 16 };

enum { POSIX_ARGUMENTS = 6, POSIX_ENCLOSED = 128 };

/* A few bytes of the caller's memory travel with the request, or with the answer. That saves the
 * server a system call, and changes nothing else. */
struct posix_enclosure {
    uintptr_t address;
    char bytes[POSIX_ENCLOSED]; /* as many as the message has */
};

struct posix_request {
    uint64_t thread; /* the kernel vouches only for the process */
    uint64_t mask;   /* the signals that the thread blocks */
    long arguments[POSIX_ARGUMENTS];
    struct posix_enclosure enclosure;
};

/* A descriptor may stand for one of the process's three streams, which it then uses itself. Such
 * a read or write gives POSIX_STREAM plus the stream's handle, and perhaps POSIX_STREAM_NO_WAIT. */
enum { POSIX_STREAM = -8192, POSIX_STREAM_NO_WAIT = 4 };
enum { POSIX_GET_STREAM = -1 };     /* a command of fcntl that gives the same, or ENOTTY */
enum { POSIX_POLL_INPUT = 0x4000 }; /* in revents: whether standard input is ready, look yourself */
#define POSIX_POLL_PERIOD (10 * IL_MILLISECOND)

enum { POSIX_OWN_OFFSET = -1 }; /* of a read or write */

/* The last two are for ps: the job's process with the next higher id, or 0; and a posix_state. */
enum posix_relative { POSIX_PARENT, POSIX_GROUP, POSIX_SESSION, POSIX_NEXT, POSIX_STATE };
enum posix_state { POSIX_ALIVE, POSIX_STOPPED, POSIX_ZOMBIE };

enum { POSIX_ITIMERS = 3 };        /* the first timers are setitimer's, and always exist */
enum { POSIX_NOTIFY_SIGNAL = 32 }; /* the library's own, for SIGEV_THREAD */

enum {
    POSIX_PROCESS_LIMIT = 1024,    /* in a job, with its zombies */
    POSIX_MEMORY_LIMIT = 32 << 20, /* bytes of the server's that a job may use */
    POSIX_IPC_JOB_LIMIT = 512,     /* its share of the next */
    POSIX_IPC_LIMIT = 1024,        /* System V objects of each kind */
    POSIX_OPEN_LIMIT = 1024,       /* this and the next two: for each process */
    POSIX_SIGNAL_LIMIT = 1024,
    POSIX_TIMER_LIMIT = 64,
};

/* A signal that a thread has taken, and is to handle now. */
struct posix_delivery {
    siginfo_t info;
    struct sigaction action;
    int must_ask_again; /* more are pending, or the server has to know the handler's mask */
};

struct posix_timer {
    il_time left, period;
    long overruns;
};

/* What exec puts before the strings of arguments and environment. */
struct posix_exec {
    uint64_t mask, argument_count;
};

static __inline__ uint64_t posix_bit(int signal)
{
    return 1UL << (signal - 1);
}

#define POSIX_UNBLOCKABLE (posix_bit(SIGKILL) | posix_bit(SIGSTOP))
