/* Each file here holds small programs, of which its argument chooses one. Each has a bug, and with
 * -DMENDED it has not. A comment at a line's end marks what a report should name. */
#pragma once

#include "../explore/common.h"

#include <string.h>

struct program {
    const char *name;
    void (*run)(void);
};

#define PROGRAM(name)                                                                              \
    static void name(void);                                                                        \
    static const struct program name##_entry                                                       \
        __attribute__((used, section("programs"), aligned(16))) = {#name, name};                   \
    static void name(void)

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;

static inline void lock_if_mended(void)
{
    if (MENDED)
        lock(&mutex);
}

static inline void unlock_if_mended(void)
{
    if (MENDED)
        unlock(&mutex);
}

static inline void *do_nothing(void *unused)
{
    (void)changed;
    return unused;
}

int main(int argc, char **argv)
{
    extern const struct program __start_programs[];
    const struct program *program = __start_programs;
    while (argc > 1 && strcmp(program->name, argv[1]) != 0)
        program++;
    program->run();
    join_all();
    return 0;
}
