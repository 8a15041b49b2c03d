/* The assertions that the labs' handouts ask for. */
#include "any_lock.h"
#include "check.h"
#include "sync/mutex.h"
#include "sync/semaphore.h"

static void checks_its_holder(enum lock_kind kind)
{
    static struct any_lock lock;
    static struct mcs_node node, other_node;
    any_lock_init(&lock, kind, "lock", 0);
    REQUIRE_PANIC(any_lock_acquire(&lock, &node), LEVEL_THREAD, "needs an interrupt section");
    any_lock_init(&lock, kind, "lock", 0);
    REQUIRE_PANIC(any_lock_release(&lock, &node), LEVEL_EPILOGUE, "does not hold it");
    any_lock_init(&lock, kind, "lock", 0);
    any_lock_acquire(&lock, &node);
    REQUIRE_PANIC(any_lock_acquire(&lock, &other_node), LEVEL_EPILOGUE, "is taken again");
}

TEST_EACH_LOCK(EARLY_TEST, early_, _lock_checks_its_holder, checks_its_holder)

/* An assertion holds even where the call would have done no harm. */
EARLY_TEST(early_semaphore_asserts_its_level)
{
    static struct semaphore units;
    static struct gate gate;
    semaphore_init(&units, "units", 9);
    REQUIRE_PANIC(semaphore_up(&units), LEVEL_THREAD, "semaphore_up needs the guard");
    REQUIRE_PANIC(semaphore_try_down(&units), LEVEL_THREAD, "needs the guard");
    this_cpu->epilogue = &gate;
    REQUIRE_PANIC(semaphore_down(&units, IL_FOREVER), LEVEL_EPILOGUE, "may block");
}

EARLY_TEST(early_mutex_asserts_its_level)
{
    static struct mutex mutex;
    static struct gate gate;
    mutex_init(&mutex, "mutex", 0);
    this_cpu->epilogue = &gate;
    REQUIRE_PANIC(mutex_lock(&mutex, IL_FOREVER), LEVEL_EPILOGUE, "may block");
}

/* The boot has just called guard_enter, with interrupts off. */
EARLY_TEST(early_guard_is_entered)
{
    require(this_cpu->level == LEVEL_EPILOGUE, "guard_enter did not go to LEVEL_EPILOGUE");
    require(interrupts_are_enabled(), "guard_enter returned with interrupts off");
    REQUIRE_PANIC(guard_enter(), LEVEL_EPILOGUE, "may be called only at thread level");
    REQUIRE_PANIC(guard_enter(), LEVEL_THREAD, "spinlock guard is taken again");
}
