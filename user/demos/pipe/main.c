/* A bounded stream of bytes between two processes. */
#include "pipe.h"

enum { LARGEST_PIECE = 2 * PIPE_CAPACITY };

static int total = 500;

/* 251 is prime, so a lost or doubled lap of the buffer does not go unnoticed. */
static char byte_at(int position)
{
    return (char)(position % 251);
}

static void writer(struct pipe pipe)
{
    char piece[LARGEST_PIECE];
    for (int position = 0; position < total;) {
        int size = 0;
        for (int wanted = 1 + (int)random_below(LARGEST_PIECE); size < wanted && position < total;)
            piece[size++] = byte_at(position++);
        narrate("writes %d bytes", size);
        pipe_write(&pipe, piece, size);
    }
    narrate("closes the pipe");
    pipe_close(&pipe);
}

static int reader(struct pipe pipe)
{
    char piece[LARGEST_PIECE];
    int position = 0;
    for (size_t size; (size = pipe_read(&pipe, piece, 1 + random_below(LARGEST_PIECE))) > 0;) {
        narrate("reads %zu bytes", size);
        for (size_t i = 0; i < size; i++, position++)
            require(piece[i] == byte_at(position), "byte %d arrived changed", position);
    }
    narrate("reads the end");
    return position;
}

static void run(void)
{
    cannot_be_explored("it needs two processes");
    il_handle handles[] = {IL_FIRST_HANDED, IL_FIRST_HANDED + 1, IL_FIRST_HANDED + 2};
    snprintf(self->name, sizeof self->name, peer_number() ? "writer" : "reader");
    if (peer_number()) {
        writer(pipe_open(handles));
        return;
    }
    pipe_create(handles);
    il_handle peer = start_peer(1, handles, PIPE_HANDLES);
    int received = reader(pipe_open(handles));
    require(il_join(peer) == 0, "the writer's process failed");
    require(received == total, "%d of %d bytes arrived", received, total);
    held("%d bytes passed unchanged through a buffer of %d", received, PIPE_CAPACITY);
}

static const struct setting settings[] = {
    {'n', "bytes", &total, 1, 100000000, "length of the stream"},
    {0},
};

int main(int argc, char **argv)
{
    static const struct demo demo = {
        .shows = "A pipe keeps the order of bytes, but not the sizes of the pieces.",
        .run = run,
        .settings = settings,
    };
    return demo_main(&demo, argc, argv);
}
