/* A bounded stream of bytes from one process to another, in memory that they share. */
#pragma once

#include "../common/demo.h"

enum { PIPE_CAPACITY = 64, PIPE_HANDLES = 3 };

struct pipe {
    struct pipe_memory *shared;
    il_handle readable, writable;
};

/* Makes the handles that both processes pass to pipe_open. */
void pipe_create(il_handle handles[PIPE_HANDLES]);
struct pipe pipe_open(const il_handle handles[PIPE_HANDLES]);

/* Writes all of it, waiting for room as often as need be. */
void pipe_write(struct pipe *pipe, const char *data, size_t size);
void pipe_close(struct pipe *pipe);

/* Waits for at least one byte. Gives 0 once the pipe is closed and empty. */
size_t pipe_read(struct pipe *pipe, char *data, size_t size);
