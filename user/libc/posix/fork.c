/* fork. The kernel copies the memory, and the server all the rest. The child has only the thread
 * that called, so a lock which another held at that instant stays locked for ever: that is what the
 * handlers of pthread_atfork are for, and the library does the same with its own. */
#include <setjmp.h>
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

static OWN jmp_buf return_to_fork;

static void begin_child(void *own_handle, uint32_t id)
{
    il_close(__self->handle);
    il_startup.thread = __self->handle = (il_handle)(long)own_handle;
    uint32_t former_id = __self_id;
    il_startup.thread_id = __self_id = id;
    __streams_unlock_all(former_id);
    longjmp(return_to_fork, 1);
}

static pid_t become_child(void)
{
    struct il_process_info info;
    il_process_info(IL_NO_HANDLE, &info);
    uint32_t parent = il_startup.process_id;
    il_startup.process_id = info.id;
    __threads_forget_others();
    if (ASK(born, parent) < 0)
        il_process_exit(IL_EXIT_KILLED, false);
    return 0;
}

static long copy_process(void)
{
    if (setjmp(return_to_fork))
        return become_child();
    struct il_thread_info me;
    il_thread_info(__self->handle, &me);
    char first_stack[512];
    il_handle child =
        il_process_copy(&(struct il_thread_options){.entry = begin_child,
                                                    .stack_top = first_stack + sizeof first_stack,
                                                    .tls = __builtin_thread_pointer(),
                                                    .priority = me.base_priority,
                                                    .policy = me.policy});
    if (child < 0)
        return child == IL_NO_MEMORY ? -ENOMEM : -EAGAIN;

    struct il_process_info info;
    il_process_info(child, &info);
    long result = ASK(forked, info.id);
    if (result < 0)
        il_process_kill(child, IL_EXIT_KILLED);
    il_close(child);
    return result < 0 ? result : info.id;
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
    long result = copy_process();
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
