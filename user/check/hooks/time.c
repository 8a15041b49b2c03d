/* Clocks, sleeps and yields, in virtual time. */
#include "../../libc/sync/deadline.h"
#include "../model/batch.h"
#include "../model/clock.h"
#include "../model/waiting.h"
#include "../model/world.h"
#include "call.h"
#include "memory.h"

static __thread bool is_sleep;

il_time WRAP(il_now)(void)
{
    if (!scheduled)
        return REAL(il_now)();
    if (is_sleep)
        return now;
    announce(NULL, (struct step){.is_access = true});
    world_is_asked(self->next.site);
    clock_look();
    progress_of_its_own();
    take_step();
    return now;
}

/* A sleep's deadline is no look at the clock, or a loop of sleeps would never be seen to spin. */
il_time WRAP(__deadline_after)(const struct timespec *duration)
{
    is_sleep = true;
    il_time deadline = REAL(__deadline_after)(duration);
    is_sleep = false;
    return deadline;
}

static int rest(il_time deadline)
{
    int status;
    begin_call(NULL, (struct step){.verb = "sleeps"});
    if (scheduled) {
        progress_yield();
        status = sleep_until(deadline);
    } else {
        status = REAL(il_sleep_until)(deadline);
    }
    watch_idled();
    return status;
}

int WRAP(il_sleep_until)(il_time deadline)
{
    return rest(deadline);
}

int WRAP(il_sleep)(il_time duration)
{
    il_time from = scheduled ? now : REAL(il_now)();
    return rest(duration < IL_FOREVER - from ? from + duration : IL_FOREVER - 1);
}

int WRAP(il_yield)(void)
{
    if (!scheduled)
        return REAL(il_yield)();
    announce(NULL, (struct step){.verb = "yields", .point = ALWAYS, .yields = true});
    progress_yield();
    await_turn();
    return IL_OK;
}

void pause_at(uintptr_t site)
{
    if (!scheduled)
        return;
    batch_interrupt();
    progress_yield();
    self->next = (struct step){.site = site, .point = ALWAYS, .yields = true};
    take_step();
}

void WRAP(il_pause)(void)
{
    if (!scheduled)
        REAL(il_pause)();
    else if (IS_PROGRAM(RETURN_SITE))
        pause_at(RETURN_SITE);
}

int WRAP(il_thread_info)(il_handle thread, struct il_thread_info *info)
{
    if (is_outside)
        return REAL(il_thread_info)(thread, info);
    if (BEGIN_USE(il_thread_info))
        writes(info, sizeof *info);
    il_time used = scheduled ? WRAP(il_now)() : 0;
    int status = REAL(il_thread_info)(thread, info);
    if (scheduled && status == IL_OK) {
        info->cpu_time = used;
        info->preemptions = info->system_calls = 0;
    }
    return status;
}

int WRAP(il_process_info)(il_handle process, struct il_process_info *info)
{
    if (is_outside)
        return REAL(il_process_info)(process, info);
    if (BEGIN_USE(il_process_info))
        writes(info, sizeof *info);
    int status = REAL(il_process_info)(process, info);
    if (scheduled && status == IL_OK)
        info->cpu_time = WRAP(il_now)();
    return status;
}
