/* Each kind of spinlock: exclusion, and for the fair ones the order. */
#include "check.h"
#include "sync/irq_section.h"
#include "sync/mcs_lock.h"
#include "sync/tas_lock.h"
#include "sync/ticket_lock.h"
#include "sync/ttas_lock.h"

enum { ROUNDS = 100 };

static struct tas_lock tas = {.holder.name = "tas"};
static struct ttas_lock ttas = {.holder.name = "ttas"};
static struct ticket_lock ticket = {.holder.name = "ticket"};
static struct mcs_lock mcs = {.holder.name = "mcs"};

#define EXCLUSION_TEST(kind, ...)                                                                  \
    static void use_##kind(void *unused)                                                           \
    {                                                                                              \
        (void)unused;                                                                              \
        __attribute__((unused)) struct mcs_node node;                                              \
        for (int i = 0; i < ROUNDS; i++) {                                                         \
            irq_section_enter();                                                                   \
            kind##_lock_acquire(__VA_ARGS__);                                                      \
            critical_section();                                                                    \
            kind##_lock_release(__VA_ARGS__);                                                      \
            irq_section_leave();                                                                   \
        }                                                                                          \
    }                                                                                              \
    TEST(kind##_lock_excludes)                                                                     \
    {                                                                                              \
        long threads_run = run_everywhere(use_##kind);                                             \
        CHECK(critical_count == ROUNDS * threads_run);                                             \
    }

EXCLUSION_TEST(tas, &tas)
EXCLUSION_TEST(ttas, &ttas)
EXCLUSION_TEST(ticket, &ticket)
EXCLUSION_TEST(mcs, &mcs, &node)

static atomic_uint called, served;

static void queue_for_ticket(void *place)
{
    while (called != (uintptr_t)place)
        cpu_pause();
    irq_section_enter();
    ticket_lock_acquire(&ticket);
    CHECK(++served == (uintptr_t)place);
    ticket_lock_release(&ticket);
    irq_section_leave();
}

static void queue_for_mcs(void *place)
{
    struct mcs_node node;
    while (called != (uintptr_t)place)
        cpu_pause();
    irq_section_enter();
    mcs_lock_acquire(&mcs, &node);
    CHECK(++served == (uintptr_t)place);
    mcs_lock_release(&mcs, &node);
    irq_section_leave();
}

/* The later CPUs queue first, so that the order of CPUs cannot pass for the order of arrival. */
static void start_queuers(void (*function)(void *))
{
    for (uintptr_t place = 1; place < cpu_count; place++)
        await_state(spawn_on(1U << (cpu_count - place), NORMAL, function, (void *)place),
                    IL_THREAD_RUNNING);
}

TEST(ticket_lock_serves_in_order)
{
    start_queuers(queue_for_ticket);
    irq_section_enter();
    ticket_lock_acquire(&ticket);
    while (called < cpu_count - 1)
        for (unsigned place = ++called; ticket.next_ticket == place;)
            cpu_pause();
    CHECK(served == 0);
    ticket_lock_release(&ticket);
    irq_section_leave();
    join_all();
    CHECK(served == cpu_count - 1);
}

TEST(mcs_lock_serves_in_order)
{
    struct mcs_node node;
    start_queuers(queue_for_mcs);
    irq_section_enter();
    mcs_lock_acquire(&mcs, &node);
    while (called < cpu_count - 1) {
        const struct mcs_node *last = mcs.last;
        for (called++; mcs.last == last;)
            cpu_pause();
    }
    CHECK(served == 0);
    mcs_lock_release(&mcs, &node);
    irq_section_leave();
    join_all();
    CHECK(served == cpu_count - 1 && !mcs.last);
}
