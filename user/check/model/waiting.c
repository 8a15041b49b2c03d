#include "waiting.h"

#include "../base/arena.h"
#include "baton.h"
#include "clock.h"
#include "schedule.h"
#include "signals.h"
#include "story.h"
#include "threads.h"

#define FAR_FUTURE ((il_time)1 << 62)

struct wait {
    int status;
    bool is_in_kernel, has_interrupt; /* the latter for its next wait */
};
PER_ACTOR(struct wait, wait_of)

static uint32_t in_kernel;

static bool take_interrupt(void)
{
    bool had = wait_of(self)->has_interrupt;
    wait_of(self)->has_interrupt = false;
    return had;
}

static void begin_wait(enum actor_state state, il_time deadline)
{
    if (state == WAITING) {
        story_remark("waits");
        clock_note_timeout(deadline);
    }
    wait_of(self)->status = IL_OK;
    self->state = state;
    self->deadline = deadline;
    self->next.point = ALWAYS;
    self->next.verb = "wakes";
    self->next.is_access = self->next.reads_only = self->next.yields = false;
    self->next.ends_wait = true;
}

int sleep_until(il_time deadline)
{
    if (!wait_of(self)->has_interrupt) {
        clock_note_sleep(deadline);
        begin_wait(SLEEPING, deadline);
        take_step();
    }
    if (!scheduled)
        return REAL(il_sleep_until)(IL_FOREVER); /* part of a deadlock */
    int status = take_interrupt() ? IL_INTERRUPTED : wait_of(self)->status;
    signals_arrive();
    return status;
}

int wait_until(il_time deadline)
{
    if (take_interrupt())
        return wait_of(self)->status = IL_INTERRUPTED;
    begin_wait(WAITING, deadline);
    take_step();
    return wait_of(self)->status;
}

void expire(struct actor *actor)
{
    if (wait_of(actor)->is_in_kernel)
        REAL(il_thread_interrupt)(thread_of(actor)->handle, NULL);
    actor->state = READY;
    actor->deadline = IL_FOREVER;
}

void time_out(struct actor *actor)
{
    if (actor->state == WAITING) {
        wait_of(actor)->status = IL_TIMED_OUT;
        actor->next.verb = "times out";
    }
    expire(actor);
}

void break_wait(struct actor *actor)
{
    wait_of(actor)->status = IL_UPCALLED;
    actor->next.verb = NULL; /* the signal's arrival tells it */
    expire(actor);
}

bool was_interrupted(const struct actor *actor)
{
    return wait_of(actor)->status == IL_INTERRUPTED;
}

void interrupt(struct actor *actor, void (*divert)(void))
{
    divert_on_baton(actor, divert);
    if (divert)
        actor->next.gate = NULL;
    if (actor->state == WAITING)
        wait_of(actor)->status = IL_INTERRUPTED;
    wait_of(actor)->has_interrupt = !divert && actor->state != WAITING;
    expire(actor);
}

bool is_blocked(const struct actor *actor)
{
    struct il_thread_info info;
    if (scheduled)
        return actor->state != ENDED && !is_ready(actor) && actor->deadline == IL_FOREVER;
    return actor->process == own_process &&
           REAL(il_thread_info)(thread_of(actor)->handle, &info) == IL_OK &&
           info.state == IL_THREAD_BLOCKED;
}

/* ---- In the kernel ---- */

void settle(void)
{
    if (scheduled && in_kernel > 0)
        REAL(il_yield)();
}

/* Sometimes who can run is known only once the baton's holder has blocked or ended. A thread made
 * for the purpose then waits its turn on the CPU, and chooses. */
static void deputy(void *unused, uint32_t id)
{
    (void)unused, (void)id;
    REAL(il_yield)();
    give_baton(schedule());
    REAL(il_thread_exit)();
}

static void appoint_deputy(void)
{
    enum { STACK_SIZE = 16384 };
    static char *stack;
    if (!stack)
        stack = arena_allocate(STACK_SIZE);
    il_handle handle = REAL(il_thread_create)(&(struct il_thread_options){
        .entry = deputy,
        .stack_top = (void *)((uintptr_t)(stack + STACK_SIZE) & -16UL),
        .priority = IL_PRIORITY_DEFAULT,
        .policy = IL_FIFO,
    });
    if (handle < 0)
        refuse("needs more memory than there is");
    REAL(il_close)(handle);
}

long wait_in_kernel(long (*call)(void *, il_time), void *arguments, il_time deadline, bool certain)
{
    struct wait *wait = wait_of(self);
    reset_is_not_enough();
    if (take_interrupt())
        return IL_INTERRUPTED;
    begin_wait(WAITING, deadline);
    if (certain) {
        struct actor *next = schedule();
        if (wait->status == IL_TIMED_OUT) {
            pass_baton(next);
            return IL_TIMED_OUT;
        }
        give_baton(next);
    } else {
        appoint_deputy();
    }

    in_kernel++;
    wait->is_in_kernel = true;
    long status = call(arguments, deadline == IL_FOREVER ? IL_FOREVER : FAR_FUTURE);
    wait->is_in_kernel = false;
    in_kernel--;
    expire(self);
    await_baton();
    return wait->status == IL_TIMED_OUT ? IL_TIMED_OUT : status;
}

/* The kernel wakes those who wait for our end, or for a mutex that we still hold. */
void leave_for_good(void)
{
    self->state = ENDED;
    if (in_kernel > 0)
        appoint_deputy();
    else
        pass_baton_for_good(schedule());
}
