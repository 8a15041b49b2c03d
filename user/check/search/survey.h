/* A search that goes on after failures, and tells each different outcome once. */
#pragma once

#include <stdbool.h>

void survey_attach(void);

/* `in_full`: with the output itself, and the schedule. */
void survey_digest(bool in_full);
