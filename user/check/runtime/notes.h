/* The story of a live run, for the host to make a table of. A step's note is sent when the next one
 * begins, for only then is it known what the step read or wrote. */
#pragma once

#include "actor.h"

struct note {
    const char *verb, *remark;
    uintptr_t site, object;
    uint32_t thread, size;
    bool has_value;
    uint64_t value;
};

void note_add(const struct actor *actor);
void note_flush(void);

static inline void note_step(const struct actor *actor)
{
    if (run->note_from)
        note_flush();
    if (actor->next.verb)
        note_add(actor);
}

void note_switch(bool preempts);

/* These add to the note of the step that is under way. */
void note_value(uint64_t value);
void note_object(uintptr_t object);
void note_remark(const char *remark);

struct note note_withdraw(void);
void note_restore(struct note note);

/* Objects that have no symbol get their names from these. */
void name_object(uintptr_t object, size_t size, const char *name, uintptr_t made_at);
void describe(uintptr_t object);
