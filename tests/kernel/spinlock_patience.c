/* Waits that are too long to step through. A loop that gives up passes every sweep. */
#include "any_lock.h"
#include "check.h"
#include "experiments/support/watchdog.h"
#include "sync/irq_section.h"

enum { LONG_WAIT = 25000, PAUSES_PER_FEED = 100 };

static struct any_lock lock;
static struct mcs_node holders_node;
static _Atomic enum { FREE, HELD, AWAITED, TO_BE_RELEASED, RELEASED } progress;
static atomic_bool rival_got_in;

static void await_progress(unsigned stage)
{
    while (progress < stage)
        cpu_pause();
}

static void dawdle(void)
{
    for (int i = 0; i < LONG_WAIT; i++) {
        if (i % PAUSES_PER_FEED == 0)
            watchdog_feed();
        cpu_pause();
    }
}

static void hold(void *unused)
{
    (void)unused;
    irq_section_enter();
    any_lock_acquire(&lock, &holders_node);
    progress = HELD;
    await_progress(TO_BE_RELEASED);
    any_lock_release(&lock, &holders_node);
    progress = RELEASED;
    irq_section_leave();
}

static void want(void *unused)
{
    (void)unused;
    struct mcs_node node;
    irq_section_enter();
    progress = AWAITED;
    any_lock_acquire(&lock, &node);
    rival_got_in = true;
    any_lock_release(&lock, &node);
    irq_section_leave();
}

/* Without its link, the successor is as one that has made itself the tail and then stands still. */
static void release_before_the_link(void)
{
    struct mcs_node *successor = atomic_exchange(&holders_node.next, NULL);
    require(successor, "a waiter has not linked itself behind the holder's node");
    progress = TO_BE_RELEASED;
    dawdle();
    require(progress != RELEASED, "a release gave up on a successor that was slow to link itself");
    holders_node.next = successor;
}

static void waits_long(enum lock_kind kind)
{
    any_lock_init(&lock, kind, "lock", 0);
    watchdog_feed();
    spawn_on(1U << 1, NORMAL, hold, NULL);
    await_progress(HELD);
    spawn_on(1U << 2, NORMAL, want, NULL);
    await_progress(AWAITED);
    dawdle();
    require(!rival_got_in, "two CPUs hold the lock: a waiter gave up after a long wait");
    if (kind == MCS)
        release_before_the_link();
    else
        progress = TO_BE_RELEASED;
    join_all();
    watchdog_rest();
}

TEST_EACH_LOCK(TEST, two_rivals_of_, _lock_never_give_up, waits_long)
