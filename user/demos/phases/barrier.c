/* A barrier from semaphores: the last to arrive lets everybody through. It takes two gates, used in
 * turn. With one, a quick thread could come round again and use up a slow one's pass. */
#include "phases.h"

static il_handle mutex, gates[2];
static int arrived;

static void barrier(int phase)
{
    il_handle gate = gates[phase % 2];
    il_mutex_lock(mutex);
    if (++arrived == threads)
        for (; arrived > 0; arrived--)
            il_semaphore_up(gate);
    il_mutex_unlock(mutex);
    il_semaphore_down(gate);
}

static void thread(int me)
{
    for (int phase = 0; phase < phases; phase++) {
        work(me, phase);
        barrier(phase);
    }
}

void with_barrier(void)
{
    mutex = il_mutex_create("mutex", 0);
    gates[0] = il_semaphore_create("even gate", 0);
    gates[1] = il_semaphore_create("odd gate", 0);
    start_workers("thread", thread, threads);
    join_workers();
}
