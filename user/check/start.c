/* Where a checked program finds out what it is to be: explorer, subject, or one run by itself. */
#include "base/arena.h"
#include "base/job.h"
#include "base/tell.h"
#include "detect/watch.h"
#include "hooks/processes.h"
#include "hooks/threads.h"
#include "model/choose.h"
#include "model/contents.h"
#include "model/processes.h"
#include "model/reset.h"
#include "model/story.h"
#include "model/world.h"
#include "search/explore.h"
#include "search/subject.h"

enum { SETTINGS_VERSION = 3 };

/* The boot module `check`, which tools/interlock_tool/checker/replay.py writes. A plan follows it.
 */
static struct settings {
    uint32_t version;
    enum { EXPLORE, REPLAY, OBSERVE, SHOW } mode;
    struct rules rules;
    struct search_options search;
} settings;

static void find_role(void)
{
    bool is_subject =
        subject_attach(settings.mode == EXPLORE || settings.mode == SHOW || settings.rules.is_job);
    rules = &shared->rules;
    outcome = &shared->outcome;
    known = &shared->known;
    kept_input = &shared->input;
    kept_output = shared->output;
    if (is_subject)
        return;
    shared->rules = settings.rules;
    if (settings.mode == EXPLORE)
        explore(settings.search);
    REAL(il_module_read)("check", sizeof settings, &shared->plan, sizeof shared->plan);
    if (settings.mode == SHOW)
        show(settings.search);
    if (settings.mode == REPLAY && rules->is_job)
        replay_job();
    shared->is_live = true;
}

static void run_out_of_memory(void)
{
    if (own_process && job_memory_can_grow()) {
        known->job_doublings++;
        conclude(NEEDS_PROCESS);
    }
    refuse("needs more memory than there is; try --memory");
}

static bool is_another_run_wanted(void)
{
    return arena_can_be_cleared() && course_goes_on();
}

/* From here on, all is done again for each run. */
static void begin_run(uintptr_t stack_pointer)
{
    is_live = shared->is_live;
    story_from = shared->story_from;
    scheduled = settings.mode != OBSERVE;
    contents_are_comparable = shared->compares_contents;
    clock_stride = rules->model == C11 ? 2 : 1;
    guidance = (struct guidance){&shared->plan, subject_strategy(), shared->liberties,
                                 shared->repeatable_liberties, &shared->taken};
    watch_begin(!scheduled);
    if (rules->is_job) {
        job_begin(is_live ? UINT8_MAX : known->job_doublings);
        process_enter(process_add());
    }
    main_thread_begins(stack_pointer);
    if (known->needs_processes)
        reset_is_not_enough();
    if (scheduled)
        world_begin();
    if (rules->is_job)
        first_process_begins();
}

/* The compiler calls this from a constructor in every checked file, before the program's own. */
void __tsan_init(void)
{
    if (shared)
        return;
    if (REAL(il_module_read)("check", 0, &settings, sizeof settings) != sizeof settings ||
        settings.version != SETTINGS_VERSION)
        give_up("the settings are missing or of another version");
    find_role();
    arena_init(run_out_of_memory);
    bool has_many_runs = shared->method != FOLLOW_PLAN && !known->needs_processes && !rules->is_job;
    if (has_many_runs)
        course_attach();
    if (settings.mode != OBSERVE) {
        REAL(il_thread_set_priority)(il_startup.thread, IL_PRIORITY_DEFAULT, IL_FIFO);
        reset_point(has_many_runs ? is_another_run_wanted : NULL);
    }
    const uintptr_t *constructor = *(uintptr_t **)__builtin_frame_address(0);
    uintptr_t stack_pointer = (uintptr_t)&constructor[2]; /* where `main` will find it too */
    (il_startup.flags & IL_SPAWN_REPLACE ? exec_completes : begin_run)(stack_pointer);
}

int il_exploring(void)
{
    return settings.mode != OBSERVE;
}
