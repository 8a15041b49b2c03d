/* The world outside the program, which is the same in every run but for one choice: when the run
 * starts, and as which process. That is where programs get their seeds. */
#pragma once

#include "actor.h"

void world_begin(void);
int world_process_id(void); /* of the first */

/* The program has asked for the time or for its id, or has given a generator this seed. */
void world_is_asked(uintptr_t site);
void world_seeds(uint64_t seed);

long world_output(il_handle stream, const void *data, size_t size);
long world_input(il_handle stream, void *data, size_t size);

/* In a live run: the bytes of standard output so far, with those that are still buffered. */
size_t world_printed(void);

/* Set while the library talks to a server, or asks the kernel for real ids. That is part of no
 * schedule. */
extern __thread bool is_outside;
