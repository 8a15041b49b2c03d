#include "names.h"

#include "finding.h"

struct look {
    const void *name;
    uintptr_t site;
};
PER_ACTOR(struct look, last_look_of)

void names_note_missing(const void *name)
{
    *last_look_of(self) = (struct look){name, self->next.site};
}

void names_check_creation(const void *name, bool was_there)
{
    struct look look = *last_look_of(self);
    if (look.name != name)
        return;
    last_look_of(self)->name = NULL;
    if (was_there && rules->find_races)
        report(RACE, (struct finding){"look_then_create", (uintptr_t)name, self->number,
                                      .other_site = look.site});
}
