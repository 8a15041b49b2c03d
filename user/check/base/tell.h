/* The checker's way to the host, which turns addresses into names and records into sentences. */
#pragma once

#include <stddef.h>

/* A record is a word, then fields of the form key=value. Only the last, `text`, may have spaces. */
void tell(const char *format, ...) __attribute__((format(printf, 1, 2)));

_Noreturn void end_process(int status);

/* The checker itself cannot go on. */
_Noreturn void give_up(const char *why);

/* Shared memory, which has addresses of its own: so the program's do not depend on ours. The handle
 * is kept if there is a place for it. */
void *map_apart(size_t size, int *handle);
