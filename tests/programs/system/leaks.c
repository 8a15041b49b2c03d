/* Whatever happens to a process, everything that it had comes back. */
#include "check.h"

enum { READY, SEMAPHORE, MUTEX, EVENT, SHARED, FULL, SILENT, HANDED_COUNT };
enum { WAYS_TO_WAIT = 14 };

static void *wait_in_one_way(void *way)
{
    struct il_message message = {.handle_count = 1, .handles = {il_event_create("carried", 0)}};
    struct il_mailbox own;
    il_handle several[] = {HANDED(SEMAPHORE), HANDED(MUTEX), HANDED(EVENT), il_timer_create("")};
    uint32_t word = 0;
    il_timer_set(several[3], il_now() + 100 * IL_SECOND, IL_SECOND);
    il_semaphore_up(HANDED(READY));
    switch ((intptr_t)way) {
    case 0:
        return (void *)(long)il_semaphore_down(HANDED(SEMAPHORE));
    case 1:
        return (void *)(long)il_mutex_lock_until(HANDED(MUTEX), il_now() + 100 * IL_SECOND);
    case 2:
        return (void *)(long)il_wait_any(several, 4, IL_FOREVER, NULL);
    case 3:
        return (void *)(long)il_wait_all(several, 4, IL_FOREVER);
    case 4:
        return (void *)(long)il_futex_wait(&word, 0, IL_FOREVER,
                                           il_startup.thread_id | IL_FUTEX_INHERIT);
    case 5:
        return (void *)(long)il_futex_wait((void *)il_shared_map(HANDED(SHARED)), 0, IL_FOREVER, 0);
    case 6:
        return (void *)(long)il_send(HANDED(FULL), &message, IL_FOREVER);
    case 7:
        return (void *)(long)il_call(HANDED(SILENT), &message, IL_FOREVER);
    case 8:
        il_mailbox_create("own", 1, &own);
        return (void *)(long)il_receive(own.receive, &message, IL_FOREVER);
    case 9:
        return (void *)(long)il_sleep(100 * IL_SECOND);
    case 10:
        return (void *)(long)il_wait(il_startup.thread, IL_FOREVER);
    case 11:
        il_mutex_lock(il_mutex_create("held to the end", 0));
        for (;;)
            il_pause();
    default:
        for (;;)
            il_memory_unmap((void *)il_memory_map(1, 0), 1);
    }
}

static void child_wait_in_every_way(void)
{
    pthread_t thread;
    for (intptr_t way = 0; way < WAYS_TO_WAIT - 1; way++)
        EXPECT(pthread_create(&thread, NULL, wait_in_one_way, (void *)way), 0);
    il_semaphore_up(HANDED(READY));
    pthread_join(thread, NULL);
}

static void spawn_and_kill(void)
{
    /* Above the child's spinning threads, so that the rounds do not wait for time slices. */
    MUST(il_thread_set_priority(il_thread_self(), IL_PRIORITY_DEFAULT + 1, IL_ROUND_ROBIN));
    struct il_system_info before = resources();
    for (long round = 0; round < case_argument; round++) {
        struct il_mailbox full, silent;
        MUST(il_mailbox_create("full", 1, &full));
        MUST(il_mailbox_create("silent", 1, &silent));
        il_send(full.send, &(struct il_message){0}, IL_NO_WAIT);
        il_handle handles[] = {il_semaphore_create("ready", 0),
                               il_semaphore_create("", 0),
                               il_mutex_create("", 0),
                               il_event_create("", 0),
                               il_shared_create("", 1),
                               full.send,
                               silent.send,
                               full.receive,
                               silent.receive};
        EXPECT(il_mutex_lock(handles[MUTEX]), IL_OK);
        il_handle child = MUST(spawn_case("child_wait_in_every_way", 0, handles, HANDED_COUNT));
        /* Three rounds in four wait for every thread; the others kill in the middle of starting. */
        for (long i = round % 4 ? WAYS_TO_WAIT : round / 4 % WAYS_TO_WAIT; i > 0; i--)
            EXPECT(il_semaphore_down(handles[READY]), IL_OK);
        il_process_kill(child, IL_EXIT_KILLED);
        EXPECT(il_join(child), IL_EXIT_KILLED);
        for (size_t i = 0; i < COUNT(handles); i++)
            EXPECT(il_close(handles[i]), IL_OK);
    }
    expect_resources(before);
}

/* Each gives the first error, having given back all that it got. */
static long try_objects(void)
{
    il_handle handles[] = {il_semaphore_create("", 0), il_mutex_create("", 0),
                           il_event_create("", 0), il_timer_create("")};
    long worst = 0;
    for (size_t i = 0; i < COUNT(handles); i++) {
        worst = handles[i] < worst ? handles[i] : worst;
        il_close(handles[i]);
    }
    return worst;
}

static long try_memory(void)
{
    enum { SIZE = 3 * IL_PAGE_SIZE };
    long address = il_memory_map(SIZE, 0);
    if (address < 0)
        return address;
    il_memory_unmap((void *)address, SIZE);
    il_handle shared = il_shared_create("", SIZE);
    address = shared < 0 ? shared : il_shared_map(shared);
    il_close(shared);
    return address < 0 ? address : il_memory_unmap((void *)address, SIZE);
}

static long try_messages(void)
{
    struct il_mailbox ends;
    struct il_message message = {.handle_count = 1, .handles = {IL_STDIN}};
    long status = il_mailbox_create("", 2, &ends);
    if (status < 0)
        return status;
    status = il_send(ends.send, &message, IL_NO_WAIT);
    if (status == IL_OK)
        status = il_call(ends.send, &message, IL_NO_WAIT);
    il_close(ends.send);
    il_close(ends.receive);
    return status == IL_TIMED_OUT ? IL_OK : status;
}

static void child_use_a_thread(void)
{
    static _Alignas(16) char stack[IL_PAGE_SIZE];
    struct il_thread_options options = {
        .entry = end_at_once, .stack_top = stack + sizeof stack, .priority = IL_PRIORITY_DEFAULT};
    exit(il_wait(il_thread_create(&options), IL_FOREVER) != IL_OK);
}

static long try_process(void)
{
    const char *argv[] = {"child", "child_use_a_thread", NULL};
    il_handle child = il_spawn_with(il_startup.program, argv, NULL, 0, IL_SPAWN_QUIET);
    if (child < 0)
        return child;
    return il_join(child) == 0 ? IL_OK : IL_NO_MEMORY;
}

static void fail_each_allocation(void)
{
    long (*const attempts[])(void) = {try_objects, try_memory, try_messages, try_process};
    for (size_t i = 0; i < COUNT(attempts); i++) {
        EXPECT(attempts[i](), IL_OK);
        struct il_system_info before = resources();
        unsigned nth = 0;
        for (bool has_failed = true; has_failed;) {
            MUST(il_system_fail_allocation(SYSTEM, ++nth));
            long status = attempts[i]();
            has_failed = il_system_fail_allocation(SYSTEM, 0) == 0;
            EXPECT(status, has_failed ? IL_NO_MEMORY : IL_OK);
            expect_resources(before);
        }
        CHECK(nth > 4);
    }
}

int main(int argc, char **argv)
{
    static const struct test_case cases[] = {CASE(spawn_and_kill), CASE(fail_each_allocation),
                                             CASE(child_wait_in_every_way),
                                             CASE(child_use_a_thread)};
    return run_case(cases, COUNT(cases), argc, argv);
}
