/* None of these may pass: tests/kernel/test_kernel.py has the message with which each must stop. */
#include "check.h"
#include "sync/irq_section.h"
#include "sync/mcs_lock.h"
#include "sync/mutex.h"
#include "sync/semaphore.h"
#include "sync/tas_lock.h"
#include "sync/ticket_lock.h"
#include "sync/ttas_lock.h"

static struct semaphore plenty;
static struct mcs_node node;
static struct mutex first, second;
static struct tas_lock tas = {.holder.name = "tas"};

static void down_in_epilogue(struct gate *gate)
{
    (void)gate;
    semaphore_down(&plenty, IL_FOREVER); /* down in epilogue */
}

TEST(misuse_down_in_epilogue)
{
    semaphore_init(&plenty, "plenty", 9);
    raise_interrupt(0, &(struct gate){.name = "bad", .epilogue = down_in_epilogue});
}

static void lock_in_epilogue(struct gate *gate)
{
    (void)gate;
    mutex_lock(&first, IL_NO_WAIT);
}

TEST(misuse_lock_in_epilogue)
{
    mutex_init(&first, "first", 0);
    raise_interrupt(0, &(struct gate){.name = "bad", .epilogue = lock_in_epilogue});
}

static bool up_in_prologue(struct gate *gate)
{
    (void)gate;
    return semaphore_up(&plenty);
}

TEST(misuse_up_in_prologue)
{
    semaphore_init(&plenty, "plenty", 9);
    raise_interrupt(0, &(struct gate){.name = "bad", .prologue = up_in_prologue});
}

TEST(misuse_down_without_guard)
{
    semaphore_init(&plenty, "plenty", 9);
    semaphore_down(&plenty, IL_FOREVER);
}

TEST(misuse_down_in_irq_section)
{
    semaphore_init(&plenty, "plenty", 9);
    guard_enter();
    irq_section_enter();
    semaphore_down(&plenty, IL_FOREVER);
}

TEST(misuse_guard_twice)
{
    guard_enter();
    guard_enter();
}

TEST(misuse_leave_no_section)
{
    irq_section_leave();
}

#define TWICE_TEST(kind, ...)                                                                      \
    TEST(misuse_##kind##_twice)                                                                    \
    {                                                                                              \
        struct kind##_lock lock = {.holder.name = #kind};                                          \
        irq_section_enter();                                                                       \
        kind##_lock_acquire(__VA_ARGS__);                                                          \
        kind##_lock_acquire(__VA_ARGS__);                                                          \
    }

TWICE_TEST(tas, &lock)
TWICE_TEST(ttas, &lock)
TWICE_TEST(ticket, &lock)
TWICE_TEST(mcs, &lock, &node)

TEST(misuse_spinlock_while_preemptible)
{
    tas_lock_acquire(&tas);
}

TEST(misuse_release_free_spinlock)
{
    irq_section_enter();
    tas_lock_release(&tas);
}

static int descend(int depth)
{
    volatile char room[256];
    room[0] = (char)depth;
    return depth < 0 ? 0 : descend(depth + 1) + room[0]; /* overflow */
}

TEST(misuse_stack_overflow)
{
    CHECK(descend(0) == 0);
}

TEST(misuse_null_pointer)
{
    static int *volatile nowhere;
    /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): that is the test */
    *nowhere = 1; /* null */
}

TEST(misuse_spin_with_interrupts_off)
{
    static volatile bool never;
    irq_section_enter();
    while (!never) /* spin */
        continue;
}

static void lock_second_then_first(void *unused)
{
    (void)unused;
    GUARDED(mutex_lock(&second, IL_FOREVER));
    GUARDED(mutex_lock(&first, IL_FOREVER)); /* cycle */
}

TEST(misuse_cycle)
{
    mutex_init(&first, "first", 0);
    mutex_init(&second, "second", 0);
    GUARDED(mutex_lock(&first, IL_FOREVER));
    spawn(HIGH, lock_second_then_first, NULL);
    GUARDED(mutex_lock(&second, IL_FOREVER));
}
