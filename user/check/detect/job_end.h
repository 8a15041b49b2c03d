/* No thread of a job can run. That is its end, or a deadlock. */
#pragma once

#include "watch.h"

/* Returns if it is the end, and notes what is left behind. */
void job_end_judge(void);

void job_end_expects(const void *object, enum assumption if_left);
void job_end_forgets(const void *object);
