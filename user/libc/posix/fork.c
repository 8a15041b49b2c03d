/* fork. The kernel copies the memory, and the server all the rest. The child has only the thread
 * that called, so a lock which another held at that instant stays locked for ever: that is what the
 * handlers of pthread_atfork are for, and the library does the same with its own. */
#include <stdlib.h>
#include <unistd.h>

#include "../stdio/stream.h"
#include "../sync/guard.h"
#include "../system/heap.h"
#include "call.h"

static struct handlers {
    void (*prepare)(void), (*parent)(void), (*child)(void);
    struct handlers *earlier;
} * latest;

int pthread_atfork(void (*prepare)(void), void (*parent)(void), void (*child)(void))
{
    struct handlers *new = malloc(sizeof *new);
    if (!new)
        return ENOMEM;
    __guard_enter(&__library_guard);
    *new = (struct handlers){prepare, parent, child, latest};
    __atomic_store_n(&latest, new, __ATOMIC_RELEASE);
    __guard_leave(&__library_guard);
    return 0;
}

/* In the order of their registration, which the list reverses. */
static void run_afterwards(struct handlers *last, bool is_child)
{
    size_t count = 0;
    for (const struct handlers *each = last; each; each = each->earlier)
        count++;
    void (*functions[count + 1])(void), (**next)(void) = functions;
    for (const struct handlers *each = last; each; each = each->earlier)
        *next++ = is_child ? each->child : each->parent;
    while (next-- != functions)
        if (*next)
            (*next)();
}

static long make_child(void)
{
    uint32_t parent = il_startup.process_id, former_id = __self_id;
    il_handle child;
    long id = __process_copy(&child);
    if (id == 0) {
        __streams_unlock_all(former_id);
        if (ASK(born, parent) < 0)
            il_process_exit(IL_EXIT_KILLED, false);
    }
    if (id <= 0)
        return id;
    long result = ASK(forked, id);
    if (result < 0)
        il_process_kill(child, IL_EXIT_KILLED);
    il_close(child);
    return result < 0 ? result : id;
}

pid_t __fork(void)
{
    if (DO(fork, 0) < 0)
        return -1;
    struct handlers *last = __atomic_load_n(&latest, __ATOMIC_ACQUIRE);
    for (const struct handlers *each = last; each; each = each->earlier)
        if (each->prepare)
            each->prepare();

    __guard_enter(&__library_guard);
    __guard_enter(&__threads_guard);
    __guard_enter(&__heap_guard);
    long result = make_child();
    __guard_leave(&__heap_guard);
    __guard_leave(&__threads_guard);
    __guard_leave(&__library_guard);

    run_afterwards(last, result == 0);
    return (pid_t)__posix_result(result);
}

pid_t fork(void)
{
    return __fork();
}

pid_t vfork(void)
{
    return __fork();
}
