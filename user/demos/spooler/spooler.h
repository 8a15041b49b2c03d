#pragma once

#include "../common/demo.h"

enum { JOB_LIMIT = 4096 };

/* Has the clients submit their jobs, which are numbered from 1. Then the printer asks for the job
 * in each place of the queue, and takes 0 for the end. */
void run_spooler(void (*submit)(int job), int (*job_at)(int place));

/* For a solution to call between choosing a slot and filling it. */
void has_chosen(int slot);

void with_mutex(void), with_fetch_add(void), with_append(void), racy(void);
