/* How long a run may take. Nobody can know whether a program will end, so the bounds are learnt. */
#pragma once

#include <stdbool.h>

void bounds_init(void);

/* After a run. If a bound may have caused its failure, this repeats the run with more room. */
void bounds_review(bool was_first);
bool bounds_need_runs(void);
