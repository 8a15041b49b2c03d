/* The work is a search for primes. It is measured in time slices, so it is the same on any host. */
#include "work.h"

#include "demo.h"

enum { STRETCHES = 8, SLICES_EACH = 3, NUMBERS_PER_LOOK = 64 };

static atomic_int stretches_left;

void work_begin(void)
{
    poke(&stretches_left, STRETCHES);
}

void work_end(void)
{
    poke(&stretches_left, 0);
}

static bool is_prime(unsigned odd)
{
    for (unsigned divisor = 3; divisor * divisor <= odd; divisor += 2)
        if (odd % divisor == 0)
            return false;
    return true;
}

/* The kernel adds to a thread's CPU time when its slice ends. If it also counts a preemption then,
 * that was the timer's. Gives how many primes were found before the first such, or -1. */
static int search_primes(void)
{
    struct il_thread_info before, now;
    int primes = 0, preempted_at = -1;
    unsigned odd = 3;
    il_thread_info(il_thread_self(), &before);
    for (int slices = 0; slices < SLICES_EACH; before = now) {
        for (int i = 0; i < NUMBERS_PER_LOOK; i++, odd += 2)
            primes += is_prime(odd);
        il_thread_info(il_thread_self(), &now);
        bool slice_has_ended = now.cpu_time != before.cpu_time;
        slices += slice_has_ended;
        if (slice_has_ended && now.preemptions != before.preemptions && preempted_at < 0)
            preempted_at = primes;
    }
    return preempted_at;
}

void work_a_while(void)
{
    if (peek(&stretches_left) <= 0 || tally(&stretches_left, -1) <= 0)
        return;
    poke(&self->is_busy, true);
    int preempted_at = search_primes();
    poke(&self->is_busy, false);
    if (preempted_at >= 0)
        narrate("computes, and is preempted by the timer at prime no. %d", preempted_at);
}
