#include "actor.h"

#include <string.h>

#include "../base/arena.h"

struct actor **actors; /* ends with NULL */
uint32_t actor_count;
__thread struct actor *self;

struct actor *actor_add(struct actor *gone)
{
    static uint32_t ids;
    size_t size = sizeof(struct actor) + (__stop_per_actor - __start_per_actor);
    if (!actors)
        actors = arena_reserve((ACTOR_LIMIT + 1) * sizeof(struct actor *));
    if (!gone && actor_count == ACTOR_LIMIT)
        refuse("has more threads at one time than the checker can follow");

    uint32_t slot = gone ? gone->slot : actor_count++;
    struct actor *actor = gone ? REAL(memset)(gone, 0, size) : arena_allocate(size);
    actor->slot = slot;
    actor->id = ids++;
    actor->deadline = IL_FOREVER;
    actors[actor_count] = NULL;
    return actors[slot] = actor;
}

const uintptr_t *library_frame(void)
{
    const uintptr_t *frame = __builtin_frame_address(0);
    while (!IS_PROGRAM(frame[1]) && frame[0] > (uintptr_t)frame && frame[0] < self->stack_top)
        frame = (const uintptr_t *)frame[0];
    return frame;
}

uintptr_t program_site(void)
{
    uintptr_t site = library_frame()[1];
    return IS_PROGRAM(site) ? site : 0;
}

const uintptr_t *outermost_frame(const struct actor *actor, const uintptr_t *frame)
{
    const uintptr_t *outermost = frame;
    for (; frame[0] > (uintptr_t)frame && frame[0] < actor->stack_top;
         frame = (uintptr_t *)frame[0])
        if (IS_PROGRAM(frame[1]))
            outermost = (const uintptr_t *)frame[0];
    return outermost;
}
