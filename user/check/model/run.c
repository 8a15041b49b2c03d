#include "run.h"

#include <string.h>

#include "../../libc/sync/guard.h"
#include "../base/tell.h"
#include "reset.h"
#include "story.h"

const struct rules *rules;
struct outcome *outcome;
char *kept_output;
bool is_live, scheduled;

static struct __guard guard;
static __thread unsigned guard_depth;

void observer_enter(void)
{
    if (guard_depth++ == 0)
        __guard_enter(&guard);
}

void observer_leave(void)
{
    if (--guard_depth == 0)
        __guard_leave(&guard);
}

/* gdb stops here, while all is still as the report says. */
__attribute__((noinline)) _Noreturn void __check_concluded(enum verdict verdict)
{
    reset_or_exit(verdict == DEADLOCK ? IL_EXIT_DEADLOCK : 1, false);
}

_Noreturn void conclude(enum verdict verdict)
{
    outcome->verdict = verdict;
    story_flush();
    if (is_live && (verdict == CUT || verdict == UNFAIR))
        tell("cut");
    __check_concluded(verdict);
}

_Noreturn void refuse(const char *what)
{
    strlcpy(outcome->refusal, what, sizeof outcome->refusal);
    if (is_live)
        tell("refusal text=%s", what);
    conclude(REFUSED);
}
