/* The data that readers may share and a writer must have alone. */
#pragma once

#include "../common/demo.h"

enum { THREAD_LIMIT = 32 }; /* on each side */

extern int reader_count, writer_count, rounds, greedy;

void read_database(void);
void write_database(void);

/* Runs threads that call `reader` or `writer` once a round, and gives the verdict. Readers must be
 * seen to overlap. */
void run_database(void (*reader)(void), void (*writer)(void));

/* The same without a verdict at the end. Gives the most readers that were inside together. */
int visit_database(void (*reader)(void), void (*writer)(void));

void draw_database(void);

void readers_first(void), writers_first(void), with_fairness(void), with_list(void),
    unsynchronized(void), starve(void), with_serializer(void), with_path(void);
