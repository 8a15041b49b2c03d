/* What the specifications of ring 0 share. */
#pragma once

#include "check.h"
#include "spec.h"

/* Fails with "WHAT is ACTUAL, expected EXPECTED" unless the two are equal. */
#define EXPECT(actual, expected, ...)                                                              \
    (unlikely((long)(actual) != (long)(expected)) ? differs(actual, expected, __VA_ARGS__)         \
                                                  : (void)0)
_Noreturn __attribute__((format(printf, 3, 4))) void differs(long actual, long expected,
                                                             const char *what, ...);

/* The same for things with names. */
#define EXPECT_NAME(actual, expected, name_of, what, ...)                                          \
    require((actual) == (expected), what " is %s, expected %s", ##__VA_ARGS__, name_of(actual),    \
            name_of(expected))

const char *status_name(enum il_status status);
const char *state_name(enum il_thread_state state);
const char *level_name(enum level level);
const char *thread_name(const struct thread *thread);
const char *on_or_off(bool is_on);

/* A crew is a thread on each of CPUs 1 to `size`. It spins until it has an order, so that it can be
 * given one in any state: inside an interrupt section, or holding a spinlock. */
enum { CREW_LIMIT = 3 };
void crew_start(unsigned size, void (*obey)(struct operation));
void crew_order(unsigned cpu, struct operation operation); /* returns once it has begun */
bool crew_is_busy(unsigned cpu);
void crew_await(unsigned cpu);
