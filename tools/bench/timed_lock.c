/* In kernel-timed.elf, this stands in for the guard's lock and logs each hold that is the longest
 * so far. With --icount on one CPU, that is a count of instructions. See longest_hold.py. */
#define ttas_lock_acquire plain_acquire
#define ttas_lock_release plain_release
#include "sync/ttas_lock.c" /* NOLINT(bugprone-suspicious-include) */
#undef ttas_lock_acquire
#undef ttas_lock_release

#include "arch/log.h"
#include "sched/thread.h"

static bool has_booted;
static il_time taken_at, longest;

void ttas_lock_acquire(struct ttas_lock *lock)
{
    plain_acquire(lock);
    has_booted = has_booted || (current_thread() && current_thread()->space);
    taken_at = clock_now();
}

void ttas_lock_release(struct ttas_lock *lock)
{
    il_time held = clock_now() - taken_at;
    if (has_booted && held > longest)
        log_printf("@hold length=%lu\n", longest = held);
    plain_release(lock);
}
