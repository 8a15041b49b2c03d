/* A FILE. It is the library's own business, but programs do take its size. */
#pragma once

#include "../../../lib/format.h"
#include "thread_types.h"

struct __stream {
    struct il_sink sink; /* appends to the buffer */
    struct __guard guard;
    unsigned depth; /* the lock is recursive, for flockfile */
    int descriptor;
    int mode; /* _IOFBF, _IOLBF or _IONBF */
    _Bool can_read, can_write, appends;
    _Bool is_writing; /* else the buffer holds what was read ahead */
    _Bool flush_is_due, at_end, failed, lost_output;
    char *buffer;
    size_t size;
    size_t start, end; /* the bytes not yet written, or not yet read */
    int child;         /* of popen */
    _Bool is_spare;
    struct __stream *next;
};
