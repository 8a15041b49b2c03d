/* A program that uses POSIX's processes, signals or files is run as a job. Its processes are the
 * kernel's, and the checker's variables and arena lie in memory that they all share. So there is
 * one model, and whoever holds the baton works on it. */
#pragma once

#include <interlock.h>
#include <stdbool.h>

/* The handles that the explorer gives a subject, and that exec passes on. */
enum {
    SHARED_RECORD = IL_FIRST_HANDED, /* see search/subject.h */
    JOB_MEMORY,
    JOB_ROLL,  /* a mailbox, for a handle to each child: see search/keeper.h */
    JOB_FILES, /* what has been read of the host's folder */
    FIRST_FURTHER_HANDLE,
};

enum { MOST_PROCESSES = 4000 }; /* in one scheduled run */

/* Under which numbers this process has them. */
extern il_handle handed[IL_SPAWN_HANDLES];

/* In the first process. The memory is the smallest there is, doubled so many times. */
void job_begin(unsigned doublings);
bool job_memory_can_grow(void);

/* In a program that exec has started. */
void job_join(void);

/* Of the arena's memory, within JOB_MEMORY. */
size_t job_offset_of(const void *address);
