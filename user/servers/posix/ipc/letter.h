/* A message in a queue of either kind. */
#pragma once

#include "servers/posix/core/call.h"

struct letter {
    struct list link;
    size_t size;
    long rank; /* its type or priority. The text follows directly, as in a System V message */
    char text[];
};

/* NULL without memory. */
struct letter *letter_create(size_t size);
void letter_free(struct letter *letter);
void letters_free(struct list *letters);
