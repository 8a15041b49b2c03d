/* Producers and consumers share a bounded buffer. */
#include "buffer.h"

static const struct variant variants[] = {
    {"semaphores", with_semaphores, RIGHT, "count empty and full slots; a mutex for the rest", 0},
    {"monitor", with_monitor, RIGHT, "signal and exit, so `if` suffices", 0},
    {"condvar", with_condvar, RIGHT, "POSIX condition variables, so `while`", 0},
    {"path", with_path, RIGHT, "a path expression states the allowed orders", 0},
    {"messages", with_messages, RIGHT, "two processes; empty envelopes go first", 0},
    {"sysv", with_sysv, RIGHT, "two processes; a semaphore set and shared memory", 0},
    {"mailbox", with_mailbox, RIGHT, "the kernel's mailbox is the buffer", 0},
    {"unsynchronized", unsynchronized, WRONG, "no exclusion: two take the same slot", 0},
    {"sleep-wakeup", with_sleep_wakeup, WRONG, "a wakeup comes before its sleep", "-r 200"},
    {"swapped", with_swapped, WRONG, "the mutex before the empty slot: deadlock", "-s 1 -r 200"},
    {"mesa-if", with_mesa_if, WRONG, "no second look after waking", "-s 1 -r 500"},
    {"one-queue", with_one_queue, WRONG, "Java's notify wakes the wrong side", "-s 1 -r 2000"},
    {0},
};

static const struct setting settings[] = {
    {'p', "producers", &traffic.producers, 1, SIDE_LIMIT, "threads that put"},
    {'c', "consumers", &traffic.consumers, 1, SIDE_LIMIT, "threads that take"},
    {'s', "slots", &slots, 1, SLOT_LIMIT, "size of the buffer"},
    {'r', "rounds", &traffic.rounds, 1, 1000000, "items from each producer"},
    {0},
};

int main(int argc, char **argv)
{
    static const struct demo demo = {
        .shows = "A producer must wait while the buffer is full, a consumer while it is empty.",
        .variants = variants,
        .settings = settings,
        .small = "-s 1 -r 2",
        .draw = draw_buffer,
    };
    return demo_main(&demo, argc, argv);
}
