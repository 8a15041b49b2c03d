/* Every primitive at once, with random priorities, affinities, timeouts and kills.
 * torture mix SEED */
#include <semaphore.h>
#include <time.h>

#include "check.h"

enum { WORKERS = 8, STEPS = 100, MUTEXES = 3, UNITS = 3, KILLS = 3 };
enum { SHARED, VICTIMS_MUTEX, SERVICE, HANDED_COUNT };

struct section {
    atomic_int inside;
    volatile long entries;
    atomic_long expected;
};

static il_handle mutexes[MUTEXES], pool, event, timer;
static struct il_mailbox queue;
static struct section sections[MUTEXES + 3];
static pthread_mutex_t posix_mutex;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;
static pthread_barrier_t barrier;
static sem_t posix_semaphore;
static atomic_long users, in_mailbox;
static _Thread_local uint64_t random_state;

static unsigned pick(unsigned count)
{
    return next_random(&random_state) % count;
}

static il_time some_deadline(void)
{
    return pick(3) == 0 ? IL_FOREVER : il_now() + pick(300) * IL_MICROSECOND;
}

static void dawdle(void)
{
    if (pick(8) == 0)
        il_sleep(pick(100) * IL_MICROSECOND);
    else if (pick(2))
        il_yield();
}

static void pass(struct section *section)
{
    EXPECT(++section->inside, 1);
    long seen = section->entries;
    dawdle();
    section->entries = seen + 1;
    section->expected++;
    section->inside--;
}

static bool got(long status)
{
    CHECK(status == IL_OK || status == IL_TIMED_OUT);
    return status == IL_OK;
}

static void nest_mutexes(unsigned from)
{
    unsigned index = from + pick(MUTEXES - from);
    if (!got(il_mutex_lock_until(mutexes[index], some_deadline())))
        return;
    pass(&sections[index]);
    if (index + 1 < MUTEXES && pick(2))
        nest_mutexes(index + 1);
    EXPECT(il_mutex_unlock(mutexes[index]), IL_OK);
}

static void use_unit(void)
{
    CHECK(++users <= UNITS);
    dawdle();
    users--;
    EXPECT(il_semaphore_up(pool), IL_OK);
}

static void wait_for_several(void)
{
    unsigned which = pick(MUTEXES);
    il_handle handles[] = {mutexes[which], pool, event, timer};
    size_t index = COUNT(handles);
    bool all = pick(2);
    if (!got(all ? il_wait_all(handles, 2, some_deadline())
                 : il_wait_any(handles, 4, some_deadline(), &index)))
        return;
    if (all || index == 0) {
        pass(&sections[which]);
        EXPECT(il_mutex_unlock(mutexes[which]), IL_OK);
    }
    if (all || index == 1)
        use_unit();
}

static void use_posix(void)
{
    struct timespec soon;
    clock_gettime(CLOCK_REALTIME, &soon);
    soon.tv_nsec = (soon.tv_nsec + pick(300) * 1000L) % 1000000000;
    if ((pick(2) ? pthread_mutex_lock(&posix_mutex)
                 : pthread_mutex_timedlock(&posix_mutex, &soon)) == 0) {
        if (pick(2))
            pthread_cond_timedwait(&changed, &posix_mutex, &soon);
        pass(&sections[MUTEXES]);
        (pick(2) ? pthread_cond_signal : pthread_cond_broadcast)(&changed);
        EXPECT(pthread_mutex_unlock(&posix_mutex), 0);
    }
    if ((pick(2) ? sem_wait(&posix_semaphore) : sem_timedwait(&posix_semaphore, &soon)) == 0) {
        pass(&sections[MUTEXES + 1]);
        sem_post(&posix_semaphore);
    }
    bool writes = pick(3) == 0;
    EXPECT(writes ? pthread_rwlock_wrlock(&rwlock) : pthread_rwlock_rdlock(&rwlock), 0);
    if (writes)
        pass(&sections[MUTEXES + 2]);
    EXPECT(sections[MUTEXES + 2].inside, 0);
    pthread_rwlock_unlock(&rwlock);
}

static void use_messages(void)
{
    struct il_message message = {.tag = pick(1000) + 1};
    il_time deadline = il_now() + pick(300) * IL_MICROSECOND;
    long tag = message.tag;
    if (pick(3) == 0 && got(il_send(queue.send, &message, deadline)))
        in_mailbox += tag;
    else if (pick(2) && got(il_receive(queue.receive, &message, deadline)))
        in_mailbox -= message.tag;
    message.tag = tag;
    if (got(il_call(HANDED(SERVICE), &message, some_deadline())))
        EXPECT(message.tag, -tag);
}

/* A process may be killed at any point of this; then the next owner is told, and tidies up. */
static void use_victims_mutex(il_handle mutex, struct section *section)
{
    long status = il_mutex_lock_until(mutex, some_deadline());
    if (status == IL_OWNER_DIED) {
        section->inside = 0;
        section->expected = section->entries;
    } else if (!got(status)) {
        return;
    }
    pass(section);
    EXPECT(section->entries, section->expected);
    EXPECT(il_mutex_unlock(mutex), IL_OK);
}

static void reschedule_self(void)
{
    MUST(il_thread_set_priority(il_thread_self(), IL_PRIORITY_DEFAULT + (int)pick(4), pick(2)));
    MUST(
        il_thread_set_affinity(il_thread_self(), 1U << pick(il_startup.cpu_count) | pick(1 << 16)));
}

static void *work(void *seed)
{
    struct section *shared = (void *)MUST(il_shared_map(HANDED(SHARED)));
    random_state = (uintptr_t)seed;
    for (int step = 1; step <= STEPS; step++) {
        switch (pick(8)) {
        case 0:
            nest_mutexes(0);
            break;
        case 1:
            if (got(il_semaphore_down_until(pool, some_deadline())))
                use_unit();
            break;
        case 2:
            wait_for_several();
            break;
        case 3:
            use_posix();
            break;
        case 4:
            use_messages();
            break;
        case 5:
            use_victims_mutex(HANDED(VICTIMS_MUTEX), shared);
            break;
        case 6:
            il_event_set(event);
            il_memory_unmap((void *)MUST(il_memory_map(1, 0)), 1);
            break;
        default:
            reschedule_self();
        }
        if (step % 50 == 0)
            pthread_barrier_wait(&barrier);
    }
    struct il_thread_info info;
    il_thread_info(il_thread_self(), &info);
    EXPECT(info.priority, info.base_priority);
    return NULL;
}

static void child_work(void)
{
    pthread_mutexattr_t inheriting;
    pthread_mutexattr_init(&inheriting);
    pthread_mutexattr_setprotocol(&inheriting,
                                  case_argument % 2 ? PTHREAD_PRIO_INHERIT : PTHREAD_PRIO_NONE);
    pthread_mutex_init(&posix_mutex, &inheriting);
    pthread_barrier_init(&barrier, NULL, WORKERS);
    sem_init(&posix_semaphore, 0, 1);
    for (int i = 0; i < MUTEXES; i++)
        mutexes[i] = MUST(il_mutex_create("nested", 0));
    pool = MUST(il_semaphore_create("pool", UNITS));
    event = MUST(il_event_create("event", IL_EVENT_AUTOMATIC));
    timer = MUST(il_timer_create("timer"));
    il_timer_set(timer, il_now(), IL_MILLISECOND);
    MUST(il_mailbox_create("queue", 2, &queue));

    pthread_t threads[WORKERS];
    for (long i = 0; i < WORKERS; i++)
        EXPECT(pthread_create(&threads[i], NULL, work, (void *)(case_argument * WORKERS + i)), 0);
    for (int i = 0; i < WORKERS; i++)
        pthread_join(threads[i], NULL);

    for (struct il_message message; il_receive(queue.receive, &message, IL_NO_WAIT) == IL_OK;)
        in_mailbox -= message.tag;
    EXPECT(in_mailbox, 0);
    EXPECT(il_semaphore_value(pool), UNITS);
    for (size_t i = 0; i < COUNT(sections); i++)
        CHECK(sections[i].entries == sections[i].expected && sections[i].entries > 0);
}

static void child_negate(void)
{
    struct il_message message;
    int status = il_receive(HANDED(0), &message, IL_FOREVER);
    while (status == IL_OK) {
        message.tag = -message.tag;
        status = il_reply_and_receive(message.reply, HANDED(0), &message, IL_FOREVER);
    }
    EXPECT(status, IL_PEER_GONE);
}

static void mix(void)
{
    random_state = case_argument;
    MUST(il_thread_set_priority(il_thread_self(), IL_PRIORITY_MAX, IL_FIFO));
    struct il_system_info before = resources();
    struct il_mailbox service;
    MUST(il_mailbox_create("service", 2, &service));
    il_handle server = MUST(spawn_case("child_negate", 0, &service.receive, 1));
    il_handle handles[] = {il_shared_create("", 1), il_mutex_create("victims'", 0), service.send};
    il_handle survivor = MUST(spawn_case("child_work", case_argument, handles, HANDED_COUNT));
    for (long i = 1; i <= KILLS; i++) {
        il_handle victim = MUST(spawn_case("child_work", case_argument + i, handles, HANDED_COUNT));
        il_sleep(pick(30000) * IL_MICROSECOND);
        il_process_kill(victim, 0);
        EXPECT(il_join(victim), 0); /* had a check failed before, its status would have stuck */
    }
    EXPECT(il_join(survivor), 0);
    for (size_t i = 0; i < COUNT(handles); i++)
        il_close(handles[i]);
    il_close(service.receive);
    EXPECT(il_join(server), 0);
    expect_resources(before);
}

int main(int argc, char **argv)
{
    static const struct test_case cases[] = {CASE(mix), CASE(child_work), CASE(child_negate)};
    return run_case(cases, COUNT(cases), argc, argv);
}
