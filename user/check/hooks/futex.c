/* Futexes, under the library's locks and under those that a program builds itself. */
#define _GNU_SOURCE
#include "../model/futex.h"

#include <sys/syscall.h>
#include <unistd.h>

#include "../model/history.h"
#include "call.h"

static __thread bool in_syscall;

/* The library's calls are part of the step under way. */
static bool begin(const void *word, const char *verb, uintptr_t caller)
{
    bool is_programs = IS_PROGRAM(caller) || in_syscall;
    if (is_programs)
        begin_call(word, ALWAYS_A_POINT(verb));
    return is_programs;
}

/* A wait is an atomic read of the word. Linux says that its own may end for no reason. */
int WRAP(il_futex_wait)(const void *word, uint32_t expected, il_time deadline, uint32_t owner)
{
    if (!scheduled)
        return REAL(il_futex_wait)(word, expected, deadline, owner);
    if (begin(word, "futex_wait", RETURN_SITE)) {
        watch_access((uintptr_t)word, sizeof(uint32_t), ATOMIC);
        accesses_add((uintptr_t)word, sizeof(uint32_t), ATOMIC, self->next.site, NULL);
        futex_allow_spurious(in_syscall ? word : NULL);
    }
    int status = futex_wait(word, expected, deadline, owner);
    if (status == IL_CHANGED)
        story_remark("changed");
    return status;
}

int WRAP(il_futex_wake)(const void *word, uint32_t count)
{
    if (!scheduled)
        return REAL(il_futex_wake)(word, count);
    begin(word, "futex_wake", RETURN_SITE);
    return futex_wake(word, count);
}

/* After a broadcast any waiter may be the first to get the mutex, so the library's all wake. */
int WRAP(il_futex_requeue)(const void *word, uint32_t count, const void *target, uint32_t owner)
{
    if (!scheduled)
        return REAL(il_futex_requeue)(word, count, target, owner);
    if (!begin(word, "futex_requeue", RETURN_SITE))
        return futex_wake(word, count);
    history_add(self, (uintptr_t)target, 1, false);
    return futex_requeue(word, count, target);
}

long WRAP(syscall)(long number, long a, long b, long c, long d)
{
    if (number == SYS_gettid && scheduled)
        return gettid();
    in_syscall = true;
    long result = REAL(syscall)(number, a, b, c, d);
    in_syscall = false;
    return result;
}
