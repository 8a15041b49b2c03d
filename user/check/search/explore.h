/* The explorer: it has runs made until one fails or the search is over, and shows the failure. */
#pragma once

#include "course.h"

_Noreturn void explore(struct search_options options);

/* Shows the run of the plan that is in place, whether it fails or not. */
_Noreturn void show(struct search_options options);

/* Just runs it, for a job: that needs a keeper even then. */
_Noreturn void replay_job(void);
