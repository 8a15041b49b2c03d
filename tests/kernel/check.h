/* Helpers for the in-kernel tests. A test runs in a kernel thread of the default priority, on CPU
 * 0, and fails by panicking. */
#pragma once

#include "experiments/support/entry.h"
#include "experiments/support/verdict.h"
#include "sched/scheduler.h"
#include "sync/guard.h"

#define CHECK(condition)                                                                           \
    ((condition) ? (void)0 : panic("%s:%d: not true: %s", __FILE__, __LINE__, #condition))

#define TEST(name) ANY_TEST(name, false)

/* Runs before the first thread, with the guard held; so it needs neither guard_leave nor a
 * scheduler. Its name begins with early_. */
#define EARLY_TEST(name) ANY_TEST(name, true)

#define ANY_TEST(name, early)                                                                      \
    static void test_##name(void);                                                                 \
    static int run_##name(int argc, char **argv)                                                   \
    {                                                                                              \
        (void)argc;                                                                                \
        test_command = argv;                                                                       \
        test_##name();                                                                             \
        pass();                                                                                    \
    }                                                                                              \
    ENTRY(run_##name, #name, __FILE__, .is_early = early);                                         \
    static void test_##name(void)

extern char **test_command; /* the test's name, then its argument or NULL */

/* Ends the test well. It is the one place that says so; the labs' grader seals it. Level: any. */
_Noreturn void pass(void);

/* Fails unless the call panics with these words. For early tests. */
#define REQUIRE_PANIC(call, level, words)                                                          \
    ({                                                                                             \
        if (__builtin_setjmp(after_panic) == 0) {                                                  \
            expect_panic(level, words);                                                            \
            call;                                                                                  \
            broken("%s did not stop the kernel with \"%s\"", #call, words);                        \
        }                                                                                          \
    })
extern void *after_panic[5];
void expect_panic(enum level level, const char *words);

enum { LOW = 8, NORMAL = IL_PRIORITY_DEFAULT, HIGH = 20, HIGHER = 24, HIGHEST = 28 };

/* Starts a thread on the test's own CPU. With a priority above NORMAL it has run, as far as it can,
 * by the time this returns; so such tests do not depend on timing. */
struct thread *spawn(int priority, void (*function)(void *), void *argument);
struct thread *spawn_on(uint32_t cpus_allowed, int priority, void (*function)(void *),
                        void *argument);
void join_all(void);

/* Runs function(0), function(1), ... in two threads for each CPU, and joins them. Gives how many.
 */
long run_everywhere(void (*function)(void *));

/* Spins until the thread is in that state. */
void await_state(const struct thread *thread, enum il_thread_state state);

/* Has the handlers run through a real interrupt on this CPU, as soon as interrupts are on. */
void raise_interrupt(int index, struct gate *gate);

/* Gives an interrupt that is due the time to arrive. */
void linger(void);

/* Notes who got somewhere, and checks the order so far. Level: any, on CPU 0. */
void note(const void *letter);
bool noted(const char *letters);

/* A critical section that notices company, and loses updates if it has any. */
void critical_section(void);
extern volatile long critical_count;
