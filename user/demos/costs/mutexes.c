/* A kernel mutex enters the kernel twice for every critical section. A futex mutex does so only to
 * sleep or to wake a sleeper, and spinning first can save even that. */
#include <sync/adaptive.h>

#include "costs.h"

enum { BATCH = 16 }; /* critical sections between two looks at the clock */
enum kind { KERNEL, FUTEX, ADAPTIVE };
static const char *const names[] = {"kernel mutex", "futex mutex", "spin, then block"};

static enum kind kind;
static il_handle kernel_mutex, start;
static pthread_mutex_t futex_mutex = PTHREAD_MUTEX_INITIALIZER;
static struct adaptive adaptive;
static long counter;
static atomic_long calls, entered;
static il_time deadline;

static void increment(void)
{
    if (kind == KERNEL) {
        il_mutex_lock(kernel_mutex);
        counter++;
        il_mutex_unlock(kernel_mutex);
    } else if (kind == FUTEX) {
        pthread_mutex_lock(&futex_mutex);
        counter++;
        pthread_mutex_unlock(&futex_mutex);
    } else {
        adaptive_lock(&adaptive);
        counter++;
        adaptive_unlock(&adaptive);
    }
}

static void contender(int me)
{
    run_on_cpu(me);
    il_wait(start, IL_FOREVER);
    long before = system_calls();
    do {
        for (int i = 0; i < BATCH; i++)
            increment();
        tally(&entered, BATCH);
    } while (il_now() < deadline);
    tally(&calls, system_calls() - before);
}

static long measure(enum kind measured, int contenders)
{
    kind = measured;
    counter = 0;
    poke(&calls, 0);
    poke(&entered, 0);
    il_event_reset(start);
    start_workers("contender", contender, contenders);
    let_others_block();
    il_time began = il_now();
    deadline = began + duration * IL_MILLISECOND;
    il_event_set(start);
    join_workers();
    il_time took = il_now() - began;

    long sections = peek(&entered);
    require(counter == sections, "the %s lost %ld updates", names[kind], sections - counter);
    report("  %-18s %7d %14.3f %10lu", names[kind], contenders,
           (double)peek(&calls) / (double)sections, took / sections);
    return peek(&calls);
}

long compare_mutexes(void)
{
    kernel_mutex = must(il_mutex_create("kernel_mutex", 0));
    start = must(il_event_create("start", IL_EVENT_MANUAL));
    adaptive_init(&adaptive, "adaptive");
    report("%-20s %7s %14s %10s", "A lock and unlock", "threads", "system calls", "ns");
    measure(KERNEL, 1);
    long fast_path = measure(FUTEX, 1);
    measure(ADAPTIVE, 1);
    measure(KERNEL, threads);
    measure(FUTEX, threads);
    measure(ADAPTIVE, threads);
    return fast_path;
}
