/* Random schedules. */
#pragma once

#include "../model/choice.h"

enum { PROFILE_LIMIT = 128 };

/* How often each actor uses one object, so that a later run can spread those uses. */
struct profile {
    uintptr_t object;
    uint32_t actors;
    uint16_t uses[PROFILE_LIMIT];
};

/* What samples keep for the next ones. */
struct sampler {
    uint32_t most_choices, last_site;
    uintptr_t picked;
    struct profile measured, measuring;
};

extern const struct strategy sampling;
