/* Something to compute. A thread that only synchronizes blocks long before its time slice is over,
 * and so would never meet the timer. */
#pragma once

/* From now on each worker computes before it begins, and when it dawdles, the first few times. */
void work_begin(void);
void work_end(void);

void work_a_while(void);
