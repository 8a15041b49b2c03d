#include "servers/posix/process/process.h"

#include <string.h>

#include "servers/posix/core/watch.h"
#include "servers/posix/file/descriptor.h"
#include "servers/posix/ipc/ipc.h"
#include "servers/posix/process/family.h"
#include "servers/posix/process/signals.h"
#include "servers/posix/process/timer.h"

enum { BUCKETS = 256, INIT = 1 };

struct list jobs = LIST_EMPTY(jobs), processes = LIST_EMPTY(processes);
static struct process *buckets[BUCKETS];

static struct process **place_of(pid_t id)
{
    struct process **place = &buckets[(unsigned)id % BUCKETS];
    while (*place && (*place)->id != id)
        place = &(*place)->next_in_bucket;
    return place;
}

struct process *process_find(pid_t id)
{
    return *place_of(id);
}

/* Uses `spare` or frees it: once a process is adopted, nothing may fail. */
static struct job *job_with(pid_t id, struct job *spare)
{
    list_for_each (job, &jobs, struct job, link) {
        if (job->id == id) {
            quota_free(spare);
            return job;
        }
    }
    *spare = (struct job){.id = id, .handle = world_open_job(id)};
    list_append(&jobs, &spare->link);
    return spare;
}

static SELDOM long adopt(pid_t id, struct process **found)
{
    struct process *process = quota_allocate_zeroed(sizeof *process);
    struct job *spare = quota_allocate(sizeof *spare);
    pid_t job = 0;
    bool has_streams = process && spare && descriptors_init(process);
    il_handle handle = has_streams ? world_adopt(id, &job) : -ENOMEM;
    if (handle < 0) {
        if (has_streams)
            descriptors_end(process);
        quota_free(process);
        quota_free(spare);
        return handle;
    }

    process->id = id;
    process->handle = handle;
    process->group = job;
    process->session = INIT;
    process->job = job_with(job, spare);
    process->job->process_count++;
    struct list *lists[] = {&process->threads, &process->children,        &process->waiters,
                            &process->births,  &process->pending.signals, &process->sleepers,
                            &process->timers,  &process->adjustments,     &process->attachments};
    for (size_t i = 0; i < sizeof lists / sizeof lists[0]; i++)
        list_init(lists[i]);
    list_append(&processes, &process->link);
    *found = *place_of(id) = process;
    return 0;
}

long process_get(pid_t id, struct process **found)
{
    *found = process_find(id);
    return *found ? 0 : adopt(id, found);
}

void process_bury(const struct il_obituary *obituary)
{
    struct process *process = process_find((pid_t)obituary->process_id);
    watch_activity(process->job);
    world_hold(process->job->handle, false); /* the obituary's */
    process->is_dying = process->is_zombie = true;
    process->cpu_time = world_cpu_time(process->handle);
    world_close(process->handle);

    while (!list_is_empty(&process->threads))
        /* NOLINTNEXTLINE(clang-analyzer-unix.Malloc): what was freed has left the list */
        thread_forget(container_of(process->threads.next, struct thread, link));
    signals_discard(process, &process->pending, ~0UL);
    timers_delete(process, 0);
    descriptors_end(process);
    semaphores_undo(process);
    segments_detach_all(process);
    family_mourn(process, obituary);
}

void process_forget(struct process *zombie)
{
    struct job *job = zombie->job;
    if (zombie->parent)
        list_remove(&zombie->sibling_link);
    *place_of(zombie->id) = zombie->next_in_bucket;
    list_remove(&zombie->link);
    quota_free(zombie);
    if (--job->process_count > 0)
        return;
    if (job->is_held)
        world_hold(job->handle, false);
    world_close(job->handle);
    list_remove(&job->link);
    quota_free(job);
}

struct thread *thread_find(const struct process *process, uint32_t id)
{
    list_for_each (thread, &process->threads, struct thread, link)
        if (thread->id == id)
            return thread;
    return NULL;
}

static SELDOM struct thread *thread_add(struct process *process, uint32_t id, uint64_t mask)
{
    struct job *payer = quota_payer;
    quota_payer = process->thread_count > 0 ? process->job : NULL; /* so that it can always call */
    struct thread *thread =
        process->thread_count < IL_THREAD_LIMIT ? quota_allocate(sizeof *thread) : NULL;
    quota_payer = payer;
    if (!thread)
        return NULL;
    thread->id = id;
    thread->mask = mask & ~POSIX_UNBLOCKABLE;
    thread->pending = (struct pending){.signals = LIST_EMPTY(thread->pending.signals)};
    thread->is_poked = false;
    call_init(&thread->call, process, thread);
    list_append(&process->threads, &thread->link);
    process->thread_count++;
    return thread;
}

struct thread *thread_get(struct process *process, uint32_t id, uint64_t mask)
{
    struct thread *thread = thread_find(process, id);
    return thread ? thread : thread_add(process, id, mask);
}

void thread_forget(struct thread *thread)
{
    struct process *process = thread->call.process;
    call_abandon(&thread->call);
    signals_discard(process, &thread->pending, ~0UL);
    list_remove(&thread->link);
    process->thread_count--;
    quota_free(thread);
    if (process->thread_count > 0) /* it may have been chosen for one of the process's signals */
        signals_route(process);
}

/* A thread that has never called may still be the one to take a signal. */
long posix_add_thread(struct call *call, uint32_t id, uint64_t mask)
{
    if (!thread_get(call->process, id, mask))
        return -ENOMEM;
    signals_route(call->process);
    return 0;
}

/* The record goes once this is answered. */
long posix_end_thread(struct call *call)
{
    (void)call;
    return 0;
}
