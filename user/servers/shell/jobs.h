/* Starting a pipeline's programs and waiting for them. */
#pragma once

#include "servers/shell/parse.h"

/* Gives the last program's exit status, or 0 for a pipeline in the background. */
int jobs_run(const struct pipeline *pipeline);

/* Says which background pipelines have ended; with `wait`, waits for them all, or for Ctrl-C. */
void jobs_collect(bool wait);
