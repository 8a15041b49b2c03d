/* Threads for the specifications of the classics. Each makes one visit when it is told to, and
 * stays in the middle of it, inside the shared thing, until it is told to finish. So the test sees
 * who gets in beside whom, and who waits without need. The solution is the file that -DSOLUTION
 * names a function of; the rest of its demo is stood in for. */
#pragma once

#include "../../user/demos/common/demo.h"
#include "spec_in_ring3.h"

enum { MEMBER_LIMIT = 36 };

/* An operation may leave the threads that it woke standing, so that the next can overtake them. */
static const char *const haste_names[] = {"", "", ", and nobody runs yet", NULL};
enum { HASTY = 2 };

static struct member {
    char name[IL_NAME_SIZE];
    void (*visit)(void);
    enum { AWAY, WAITS, IS_INSIDE, LEAVES } state;
    il_handle cue;
} members[MEMBER_LIMIT];

static int member_count;
static bool is_settled = true; /* everybody has got as far as they can */
static _Thread_local struct member *me;

static void *be_member(void *member)
{
    static struct worker as_workers[MEMBER_LIMIT];
    me = member;
    self = &as_workers[me - members];
    run_without_slices(IL_PRIORITY_DEFAULT);
    for (;;) {
        il_semaphore_down(me->cue);
        me->visit();
        expect(me->state == LEAVES, "%s's call returned without its turn at the shared thing",
               me->name);
        me->state = AWAY;
    }
    return NULL;
}

static void add_member(const char *name)
{
    struct member *new = &members[member_count++];
    snprintf(new->name, sizeof new->name, "%s", name);
    new->cue = il_semaphore_create("cue", 0);
    start_thread(be_member, new);
}

static void settle(void)
{
    let_all_run();
    is_settled = true;
}

static void cue(struct member *member, unsigned new_state, int haste)
{
    member->state = new_state;
    il_semaphore_up(member->cue);
    is_settled = false;
    if (haste != HASTY)
        settle();
}

static void begin_visit(struct member *member, void (*visit)(void), int haste)
{
    member->visit = visit;
    cue(member, WAITS, haste);
}

static void finish_visit(struct member *member, int haste)
{
    cue(member, LEAVES, haste);
}

/* For the shared thing's functions. */
static void stay_inside(void)
{
    expect(me && me->state == WAITS, "the shared thing is used twice in a call, or outside one");
    me->state = IS_INSIDE;
    il_semaphore_down(me->cue);
}

static struct member *first_who(unsigned state)
{
    for (struct member *each = members; each < members + member_count; each++)
        if (each->state == state)
            return each;
    return NULL;
}

/* Leaving may have to wait for somebody inside, but not otherwise. */
static bool is_quiet(void)
{
    if (!is_settled || first_who(IS_INSIDE))
        return false;
    expect(!first_who(LEAVES), "%s cannot leave, though nobody is inside", first_who(LEAVES)->name);
    return true;
}

/* ---- Trials ---- */

/* Of each specification. */
static void perform(struct operation it);
static void compare(void);
static bool winds_down(struct operation *next);

static void play(struct operation it)
{
    spec_will_operate();
    perform(it);
    compare();
}

/* Those who wait by now, or come to on the way to rest, must neither give up nor be forgotten. */
static void wind_down_slowly(void)
{
    note_trial("when %d s pass between one step and the next", (int)(LONG_TIME / IL_SECOND));
    for (struct operation next; winds_down(&next); play(next)) {
        let_a_long_time_pass();
        settle();
        compare();
    }
}

static void reset(void)
{
    /* Winding down has left nothing to do. */
}

/* ---- What a solution may use of user/demos/common ---- */

_Thread_local struct worker *self;

void broken(const char *format, ...)
{
    fail("the solution's own check: %s", format);
}

long succeeded(long result, const char *call)
{
    expect(result >= 0, "%s fails", call);
    return result;
}

void narrate(const char *format, ...)
{
    (void)format;
}

void report(const char *format, ...)
{
    (void)format;
}

void let_others_step(void)
{
}

void let_others_block(void)
{
}

void dawdle(void)
{
}

unsigned random_below(unsigned limit)
{
    return operations_begun % limit;
}
