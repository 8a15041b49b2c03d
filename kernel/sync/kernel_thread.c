#include "sync/kernel_thread.h"

#include "sched/scheduler.h"
#include "sync/guard.h"
#include "sync/mutex.h"

static void run(struct thread *thread)
{
    struct kernel_thread *me = container_of(thread, struct kernel_thread, thread);
    guard_leave(); /* the thread that switched to us took it */
    me->function(me->argument);
    guard_enter();
    mutex_abandon_all(thread);
    scheduler_exit();
}

static void ended(struct thread *thread)
{
    event_set(&container_of(thread, struct kernel_thread, thread)->finished);
}

void kernel_thread_init(struct kernel_thread *thread, const char *name, int priority,
                        void (*function)(void *), void *argument)
{
    if (thread_init(&thread->thread, name, priority, run, ended) != IL_OK)
        panic("no stack is left for kernel thread %s", name);
    thread->function = function;
    thread->argument = argument;
    event_init(&thread->finished, thread->thread.name, IL_EVENT_MANUAL);
}

void kernel_thread_join(struct kernel_thread *thread)
{
    GUARDED(event_wait(&thread->finished, IL_FOREVER));
}
