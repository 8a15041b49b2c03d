/* The server's memory, charged to the job whose request it serves. So no job can use it all up. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* NULL between requests: then the server pays, for things of which there are only so many. */
extern struct job *quota_payer;

/* Optional: could the machine spare so many more bytes? */
extern bool (*quota_machine_has_room)(size_t size);

/* As malloc, calloc, realloc and free. They give NULL past the payer's limit. */
void *quota_allocate(size_t size);
void *quota_allocate_zeroed(size_t size);
void *quota_resize(void *memory, size_t size);
void quota_free(void *memory);

bool quota_is_the_payers(const void *memory);
