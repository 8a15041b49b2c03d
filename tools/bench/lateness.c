/*
 * How late does a real-time thread wake while ordinary ones make the kernel work? Plain POSIX C:
 * the same file runs on Interlock and on Linux.
 *
 * Prints "bench LOAD WORST_LATENESS" per row. Run it with --icount, where a nanosecond is an
 * instruction.
 */
#include <signal.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "watcher.h"

enum { CROWD = 1500, HUGE = 150 << 20, LARGE = 80 << 20 };

static const char *program;
static pthread_barrier_t all_here;
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static int may_go;
static struct timespec morning;

static void idle(void)
{
    usleep(20000);
}

static char *volatile block;

static void fill(size_t size)
{
    block = malloc(size);
    require(block != NULL, "malloc");
    memset(block, 1, size);
}

static void memory(void)
{
    fill(HUGE);
    free(block);
}

static void run_crowd(void *(*body)(void *), void (*release)(void))
{
    static pthread_t crowd[CROWD];
    for (int i = 0; i < CROWD; i++)
        require(pthread_create(&crowd[i], NULL, body, NULL) == 0, "create");
    usleep(50000);
    release();
    for (int i = 0; i < CROWD; i++)
        pthread_join(crowd[i], NULL);
}

static void *meet(void *unused)
{
    pthread_barrier_wait(&all_here);
    return unused;
}

static void meet_too(void)
{
    meet(NULL);
}

static void crowd(void)
{
    pthread_barrier_init(&all_here, NULL, CROWD + 1);
    run_crowd(meet, meet_too);
}

static void *await_leave(void *unused)
{
    pthread_mutex_lock(&mutex);
    while (!may_go)
        pthread_cond_wait(&changed, &mutex);
    pthread_mutex_unlock(&mutex);
    return unused;
}

static void give_leave(void)
{
    pthread_mutex_lock(&mutex);
    may_go = 1;
    pthread_cond_broadcast(&changed);
    pthread_mutex_unlock(&mutex);
}

static void broadcast(void)
{
    run_crowd(await_leave, give_leave);
}

static void *sleep_until_morning(void *unused)
{
    clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &morning, NULL);
    return unused;
}

static void sleepers(void)
{
    morning = as_timespec(now_ns() + 300000000);
    run_crowd(sleep_until_morning, idle);
}

static void await_end(pid_t child)
{
    int status;
    require(waitpid(child, &status, 0) == child && (status == 0 || status == SIGKILL), "child");
}

/* The child waits a little, so that the fork which made it is no part of its load. */
static pid_t start_child(void (*body)(void))
{
    pid_t child = fork();
    if (child == 0) {
        idle();
        body();
        _exit(0);
    }
    return child;
}

static void fork_large(void)
{
    fill(LARGE);
    await_end(start_child(idle));
    free(block);
}

static void grow(void)
{
    fill(HUGE);
}

static void grow_and_exec(void)
{
    grow();
    execl(program, program, "nothing", (char *)NULL);
    require(0, "exec");
}

static void grow_and_die(void)
{
    grow();
    kill(getpid(), SIGKILL);
}

static const struct load {
    const char *name;
    void (*run)(void);
    int is_in_child;
} loads[] = {
    {"idle", idle, 0},           {"memory", memory, 0},      {"crowd", crowd, 0},
    {"broadcast", broadcast, 0}, {"sleepers", sleepers, 0},  {"own_fork", fork_large, 0},
    {"fork", fork_large, 1},     {"exec", grow_and_exec, 1}, {"exit", grow, 1},
    {"kill", grow_and_die, 1},
};

int main(int argc, char **argv)
{
    if (argc > 1)
        return 0;
    program = argv[0];
    await_end(start_child(idle)); /* so that whatever serves processes has started */
    for (const struct load *load = loads; load < loads + sizeof loads / sizeof *loads; load++) {
        pid_t child = load->is_in_child ? start_child(load->run) : 0;
        watch_begin();
        child ? await_end(child) : load->run();
        watch_end(load->name);
    }
    return 0;
}
