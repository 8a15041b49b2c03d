#include "call.h"

#include "../runtime/buffer.h"
#include "../runtime/shadow.h"

static uintptr_t begin(const void *object, struct step step, bool is_try)
{
    step.site = program_site();
    step.object = (uintptr_t)object;
    if (scheduled) {
        self->next = step;
        if (is_try)
            progress_read(true);
        take_step();
        self->next.gate = NULL;
        buffer_drain(); /* as a locked instruction or a system call would */
    }
    checker_lock();
    shadow_check_alive(step.object, step.site);
    checker_unlock();
    return step.site;
}

uintptr_t begin_call(const void *object, struct step step)
{
    return begin(object, step, false);
}

uintptr_t begin_try(const void *object, const char *verb)
{
    run->known.lessons += !run->known.has_tries;
    run->known.has_tries = true;
    return begin(object, ALWAYS_A_POINT(verb), true);
}
