/* The window: memory that QEMU shares with tools/interlock, for what is too much for the serial
 * line. The setting "window" is its address. tools/interlock_tool/machine/window.py is the other
 * side. */
#pragma once

#include <limits.h>
#include <stdint.h>

/* A request about the host's folder. Its paths begin there, and one follows the other's zero. */
struct host_request {
    int64_t verb;
    int64_t offset, size; /* of the data, within the file or the list */
    int64_t total;        /* of a file that is being stored */
};

enum host_verb {
    HOST_LIST,   /* gives the bytes of some struct host_entry */
    HOST_READ,   /* gives the bytes */
    HOST_CHECK,  /* may it be written? */
    HOST_DRAFT,  /* a piece of a file's next version */
    HOST_COMMIT, /* the draft takes the file's place */
    HOST_MAKE_FOLDER,
    HOST_REMOVE,
    HOST_RENAME,
};

struct host_entry {
    int64_t mode, size, written_at;
    char name[NAME_MAX + 1];
};

enum {
    WINDOW_SIZE = 2 << 20,
    WINDOW_INPUT = 64 << 10,
    WINDOW_OUTPUT = 512 << 10,
    WINDOW_DATA = 1 << 20
};

/* Writing to the bell wakes the host. Writing to a turnstile stops the whole machine, clock and
 * all, until the host has answered; so a repeatable run repeats. They take turns, as in a barrier
 * that is used again: the host shuts the one before it opens the other. */
enum { WINDOW_BELL = 0x520, WINDOW_TURNSTILES, WINDOW_PORTS = 3 };

struct window {
    _Atomic int64_t asked, answered; /* counts of requests */
    int64_t result;                  /* or a negative errno */
    _Atomic int64_t minds_ctrl_c, ctrl_c_count;
    _Atomic int64_t input_size;                 /* what FRAME_BULK announces */
    _Atomic int64_t output_given, output_taken; /* counts of the bytes that went through the ring */
    struct host_request request;
    char paths[2 * PATH_MAX];
    _Alignas(64 << 10) char input[WINDOW_INPUT];
    char output[WINDOW_OUTPUT];
    char data[WINDOW_DATA];
};
_Static_assert(sizeof(struct window) <= WINDOW_SIZE, "the host allots the memory");
