#include "check.h"

#include <stdatomic.h>

#include "arch/apic.h"
#include "arch/log.h"
#include "lib/bytes.h"
#include "lib/format.h"

static struct kernel_thread workers[2 * IL_CPU_LIMIT + 8];
static size_t worker_count;
static char notes[64];
static atomic_size_t note_count;
volatile long critical_count;

char **test_command;
void *after_panic[5];

void pass(void)
{
    machine_freeze();
    char text[100];
    snprintf(text, sizeof text, "%s passed\n", test_command[0]);
    log_printf("\n@out");
    log_field("text", text);
    log_printf("\n");
    entry_exit(0);
}

static const char *expected_words;
static void (*report_panic)(const char *);

static void catch_panic(const char *message)
{
    panic_reporter = report_panic;
    for (const char *rest = message; *rest; rest++)
        if (strncmp(rest, expected_words, strlen(expected_words)) == 0)
            __builtin_longjmp(after_panic, 1);
    report_panic(message);
}

void expect_panic(enum level level, const char *words)
{
    this_cpu->level = level;
    expected_words = words;
    report_panic = panic_reporter;
    panic_reporter = catch_panic;
}

struct thread *spawn_on(uint32_t cpus_allowed, int priority, void (*function)(void *),
                        void *argument)
{
    struct kernel_thread *worker = &workers[worker_count++];
    start_thread(worker, "worker", priority, cpus_allowed, function, argument);
    return &worker->thread;
}

struct thread *spawn(int priority, void (*function)(void *), void *argument)
{
    return spawn_on(1, priority, function, argument);
}

void join_all(void)
{
    while (worker_count > 0)
        kernel_thread_join(&workers[--worker_count]);
}

long run_everywhere(void (*function)(void *))
{
    for (uintptr_t i = 0; i < 2UL * cpu_count; i++)
        spawn_on(1U << i % cpu_count, NORMAL, function, (void *)i);
    join_all();
    return 2L * cpu_count;
}

void await_state(const struct thread *thread, enum il_thread_state state)
{
    while (GUARDED(thread->state) != state)
        cpu_pause();
}

void raise_interrupt(int index, struct gate *gate)
{
    gate_attach(VECTOR_SPARE + index, gate);
    apic_send(this_cpu->apic_id, VECTOR_SPARE + index);
    linger();
}

void linger(void)
{
    for (int i = 0; i < 20; i++)
        cpu_pause();
}

void note(const void *letter)
{
    notes[note_count++] = *(const char *)letter;
}

bool noted(const char *letters)
{
    return strcmp(notes, letters) == 0;
}

void critical_section(void)
{
    static atomic_int inside;
    CHECK(++inside == 1);
    long seen = critical_count;
    /* Now and then for longer than any backoff, so that every waiter gets to look. */
    for (int i = seen % 50 == 0 ? 200 : 1; i > 0; i--)
        cpu_pause();
    critical_count = seen + 1;
    inside--;
}
