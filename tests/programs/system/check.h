/* For programs that test the kernel from ring 3. Each holds a table of cases, and runs the one that
 * its first argument names. A case may start the program again, to run another as its child. */
#pragma once

#include <interlock.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define SYSTEM IL_FIRST_HANDED /* under `interlock run --system` */
#define HANDED(index) (IL_FIRST_HANDED + (index))

static inline long checked(long value, bool holds, const char *text, int line)
{
    if (!holds) {
        fprintf(stderr, "line %d: %s gave %ld (%s)\n", line, text, value, il_status_text(value));
        abort();
    }
    return value;
}

#define EXPECT(call, expected)                                                                     \
    ({                                                                                             \
        long result_ = (long)(call);                                                               \
        checked(result_, result_ == (long)(expected), #call, __LINE__);                            \
    })
#define CHECK(condition) EXPECT(!!(condition), true)
#define MUST(call)                                                                                 \
    ({                                                                                             \
        long result_ = (call);                                                                     \
        checked(result_, result_ >= 0, #call, __LINE__);                                           \
    })

struct test_case {
    const char *name;
    void (*run)(void);
};

#define CASE(function)                                                                             \
    {                                                                                              \
#function, function                                                                        \
    }

static long case_argument;

static inline int run_case(const struct test_case *cases, size_t count, int argc, char **argv)
{
    case_argument = argc > 2 ? atol(argv[2]) : 0;
    for (size_t i = 0; argc > 1 && i < count; i++) {
        if (strcmp(cases[i].name, argv[1]) == 0) {
            cases[i].run();
            if (strncmp(argv[1], "child_", 6) != 0)
                printf("%s passed\n", argv[1]);
            return 0;
        }
    }
    return 2;
}

static inline il_handle spawn_case(const char *name, long argument, const il_handle *handles,
                                   size_t count)
{
    char number[24];
    snprintf(number, sizeof number, "%ld", argument);
    return il_spawn(il_startup.program, (const char *[]){"child", name, number, NULL}, handles,
                    count);
}

static inline void end_at_once(void *argument, uint32_t id)
{
    (void)argument;
    (void)id;
    il_thread_exit();
}

struct helper {
    pthread_t thread;
    long (*function)(il_handle);
    _Atomic il_handle handle;
    il_handle argument;
    long result;
};

static inline void *helper_main(void *argument)
{
    struct helper *helper = argument;
    helper->handle = il_duplicate(il_thread_self());
    helper->result = helper->function(helper->argument);
    return NULL;
}

/* Runs function(argument) in a thread, and returns once that has blocked. */
static inline void start_blocked(struct helper *helper, long (*function)(il_handle),
                                 il_handle argument)
{
    *helper = (struct helper){.handle = IL_NO_HANDLE, .function = function, .argument = argument};
    EXPECT(pthread_create(&helper->thread, NULL, helper_main, helper), 0);
    struct il_thread_info info;
    while (il_thread_info(helper->handle, &info) != IL_OK || info.state != IL_THREAD_BLOCKED)
        il_sleep(100 * IL_MICROSECOND);
}

static inline long finish(struct helper *helper)
{
    EXPECT(pthread_join(helper->thread, NULL), 0);
    il_close(helper->handle);
    return helper->result;
}

/* What the kernel has given out. The call to the console first lets it finish with earlier ones. */
static inline struct il_system_info resources(void)
{
    struct il_system_info info;
    il_stream_is_terminal(IL_STDOUT);
    MUST(il_system_info(&info));
    return info;
}

static inline void expect_resources(struct il_system_info before)
{
    struct il_system_info after = resources();
    EXPECT(after.free_frames, before.free_frames);
    EXPECT(after.threads, before.threads);
    EXPECT(after.objects, before.objects);
    EXPECT(after.handles, before.handles);
}

static inline uint64_t next_random(uint64_t *state)
{
    *state = *state * 6364136223846793005 + 1442695040888963407;
    return *state >> 33;
}
