/* A stream: a descriptor, a buffer, and a lock that each call holds from its start to its end. */
#pragma once

#include <bits/thread_types.h>
#include <stdbool.h>
#include <stdio.h>

#include "../format/sink.h"

struct __stream {
    struct il_sink sink; /* appends to the buffer */
    struct __guard guard;
    unsigned depth; /* the lock is recursive, for flockfile */
    int descriptor;
    int mode; /* _IOFBF, _IOLBF or _IONBF */
    bool can_read, can_write, appends;
    bool is_writing; /* else the buffer holds what was read ahead */
    bool flush_is_due, at_end, failed, lost_output;
    char *buffer;
    size_t size;
    size_t start, end; /* the bytes not yet written, or not yet read */
    int child;         /* of popen */
    bool is_spare;
    struct __stream *next;
};

/* `flags` are open's. NULL without memory. */
FILE *__stream_open(int descriptor, int flags);
int __stream_close(FILE *stream);

void __stream_lock(FILE *stream);
void __stream_unlock(FILE *stream);

/* These need the lock. */
void __stream_put(FILE *stream, const char *text, size_t length);
bool __stream_flush(FILE *stream);
int __stream_get(FILE *stream);
int __stream_unget(FILE *stream, int c);

/* Ends a call that wrote: flushes as the mode asks, and unlocks. Gives `result`, or EOF. */
int __stream_end_output(FILE *stream, int result);

/* Like fflush, but with nothing to write it does not wait for the lock. */
void __stream_show_pending(FILE *stream);

/* For a process's last moments, when it must not be cancelled. */
void __streams_finish(void);
/* In the child of a fork, whose other threads are gone and whose own has a new id. */
void __streams_unlock_all(uint32_t former_id);

void __complain(const char *format, ...) __attribute__((format(printf, 1, 2)));
