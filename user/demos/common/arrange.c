/* Arranges schedules by asking the kernel what the other threads do, never by sleeping "long
 * enough": that fails on a busy host. */
#include "demo.h"
#include "work.h"

enum {
    STEPS_HONOURED = 32,
    TICKS_OF_SPINNING = 8,
    TICKS_WITHOUT_PROGRESS = 60,
};

/* What the last look at a thread showed. */
struct sighting {
    uint64_t system_calls;
    il_time first_cpu_time, cpu_time;
    int ticks; /* how often its CPU time was seen to have grown */
    bool ended;
};

static il_handle turn; /* its holder goes next; those queued for it are blocked like any other */
static atomic_int stepping;
static struct worker *_Atomic watchdog; /* wakes all the time, and takes no part */
static bool every_step;

void arrange_begin(void)
{
    if (!il_exploring())
        turn = must(il_mutex_create("(pacing)", 0));
}

void arrange_every_step(void)
{
    every_step = true;
    work_end();
}

/* True if the worker has ended or is blocked, and has done nothing since the last look. */
static bool stands_still(struct worker *worker, struct sighting *last)
{
    if (peek(&worker->ended)) {
        bool known = last->ended;
        last->ended = true;
        return known;
    }
    struct il_thread_info now;
    if (il_thread_info(peek(&worker->handle), &now) != IL_OK || peek(&worker->is_busy))
        return false;
    bool still = now.state == IL_THREAD_BLOCKED && now.system_calls == last->system_calls;
    if (last->ticks == 0)
        last->first_cpu_time = now.cpu_time;
    last->ticks += now.cpu_time != last->cpu_time;
    last->system_calls = now.system_calls;
    last->cpu_time = now.cpu_time;
    return still;
}

/* Time alone could be a pause of the host's, and under --seed a tick is only microseconds. */
static bool is_spinning(const struct sighting *seen)
{
    return seen->ticks >= TICKS_OF_SPINNING &&
           seen->cpu_time - seen->first_cpu_time >= IL_MILLISECOND;
}

/* One pass could miss a thread that is woken behind its back. Two that agree cannot. */
static void wait_for_standstill(void)
{
    static struct sighting seen[WORKER_LIMIT]; /* belongs to the holder of `turn` */
    int known = 0;
    for (int pass = 0;; pass++) {
        bool still = true;
        for (int i = 0; i < atomic_load(&worker_count); i++) {
            if (i == known)
                seen[known++] = (struct sighting){0};
            if (&workers[i] != self && &workers[i] != peek(&watchdog) &&
                !stands_still(&workers[i], &seen[i]))
                still &= is_spinning(&seen[i]);
        }
        if (still)
            return;
        if (pass < 2)
            il_yield();
        else
            il_sleep(100 * IL_MICROSECOND);
    }
}

static bool honoured(void)
{
    if (il_exploring())
        return false;
    if (every_step || self == &workers[0] || self->steps++ < STEPS_HONOURED)
        return true;
    if (random_below(32) == 0)
        il_yield();
    return false;
}

void let_others_step(void)
{
    if (!honoured())
        return;
    tally(&stepping, 1);
    il_mutex_lock(turn);
    tally(&stepping, -1);
    wait_for_standstill();
    il_mutex_unlock(turn);
}

void let_others_block(void)
{
    if (!honoured())
        return;
    for (bool last = false; !last;) {
        il_mutex_lock(turn);
        wait_for_standstill();
        last = peek(&stepping) == 0;
        il_mutex_unlock(turn);
    }
}

void dawdle(void)
{
    if (il_exploring())
        return;
    work_a_while();
    for (unsigned steps = random_below(2) * random_below(6); steps > 0; steps--)
        let_others_step();
}

void join_spinning_workers(void)
{
    static struct sighting seen[WORKER_LIMIT];
    long work_before = -1;
    poke(&watchdog, self);
    while (!il_exploring()) {
        long work = 0;
        int left = 0, stuck = 0;
        const char *name = NULL;
        for (int i = 1; i < peek(&worker_count); i++)
            work += peek(&workers[i].work);
        for (int i = 1; i < peek(&worker_count); i++) {
            if (peek(&workers[i].ended))
                continue;
            stands_still(&workers[i], &seen[i]);
            if (work != work_before)
                seen[i].ticks = 0;
            left++;
            stuck += seen[i].ticks >= TICKS_WITHOUT_PROGRESS;
            name = workers[i].name;
        }
        if (left == 0)
            break;
        require(stuck < left, "no progress: %s spun through %d timer ticks, %s", name,
                TICKS_WITHOUT_PROGRESS,
                left == 1 ? "and no other thread is left to let it in"
                          : "and so did every other thread that is left");
        work_before = work;
        il_sleep(2 * IL_MILLISECOND);
    }
    poke(&watchdog, NULL);
    join_workers();
}
