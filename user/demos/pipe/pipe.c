/* One writer and one reader need no lock: each counter has one author. The events are automatic, so
 * a signal that comes before its wait is kept, and a stale one costs only another look. */
#include "pipe.h"

struct pipe_memory {
    atomic_size_t written, read;
    atomic_bool closed;
    char bytes[PIPE_CAPACITY];
};

void pipe_write(struct pipe *pipe, const char *data, size_t size)
{
    struct pipe_memory *shared = pipe->shared;
    for (size_t i = 0; i < size; i++) {
        while (shared->written - shared->read == PIPE_CAPACITY) {
            il_event_set(pipe->readable);
            il_wait(pipe->writable, IL_FOREVER);
        }
        shared->bytes[shared->written % PIPE_CAPACITY] = data[i];
        shared->written++;
    }
    il_event_set(pipe->readable);
}

size_t pipe_read(struct pipe *pipe, char *data, size_t size)
{
    struct pipe_memory *shared = pipe->shared;
    while (!shared->closed && shared->read == shared->written)
        il_wait(pipe->readable, IL_FOREVER);
    size_t count = 0;
    while (count < size && shared->read != shared->written) {
        data[count++] = shared->bytes[shared->read % PIPE_CAPACITY];
        shared->read++;
    }
    il_event_set(pipe->writable);
    return count;
}

void pipe_close(struct pipe *pipe)
{
    pipe->shared->closed = true;
    il_event_set(pipe->readable);
}

void pipe_create(il_handle handles[PIPE_HANDLES])
{
    handles[0] = must(il_shared_create("pipe", sizeof(struct pipe_memory)));
    handles[1] = must(il_event_create("readable", IL_EVENT_AUTOMATIC));
    handles[2] = must(il_event_create("writable", IL_EVENT_AUTOMATIC));
}

struct pipe pipe_open(const il_handle handles[PIPE_HANDLES])
{
    return (struct pipe){(void *)must(il_shared_map(handles[0])), handles[1], handles[2]};
}
