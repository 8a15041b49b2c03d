/* What all detectors do with a finding. */
#pragma once

#include "../model/actor.h"

/* Whether to tell the host: in a live run, and once for each pair of sites. */
bool is_news(uintptr_t site, uintptr_t other_site);

/* Ends a scheduled run. An observed one goes on. */
void found(enum verdict verdict);

/* A finding that the host words by its name. It is the caller's, at self->next.site, and may
 * involve what another thread did elsewhere. */
struct finding {
    const char *what;
    uintptr_t object;
    uint32_t other;
    uintptr_t other_site;
    unsigned kind; /* of access, or of object */
    size_t size;
};
void report(enum verdict verdict, struct finding finding);
