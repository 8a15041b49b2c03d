#include "servers/posix/core/call.h"

#include <string.h>
#include <sys/param.h>

#include "servers/posix/core/watch.h"
#include "servers/posix/file/file.h"
#include "servers/posix/process/signals.h"

/* Declared without parameters, as the kernel's calls are: each function reads those it wants. */
#define DECLARE(name, doing) long posix_##name();
#define ENTRY(name, doing) posix_##name,
POSIX_REQUESTS(DECLARE)
static long (*const functions[])() = {POSIX_REQUESTS(ENTRY)};

static struct list woken = LIST_EMPTY(woken), timed = LIST_EMPTY(timed);

void call_init(struct call *call, struct process *process, struct thread *thread)
{
    *call = (struct call){.process = process, .thread = thread, .reply = IL_NO_HANDLE};
    list_init(&call->link);
    list_init(&call->timed_link);
}

long call_read(const struct call *call, address from, void *to, size_t size)
{
    size_t offset = call->enclosed ? from - call->enclosure->address : SIZE_MAX;
    if (offset < call->enclosed && size <= call->enclosed - offset)
        memcpy(to, call->enclosure->bytes + offset, size);
    else if (size > 0 && !world_read(call->reply, from, to, size))
        return -EFAULT;
    return 0;
}

long call_write(const struct call *call, address to, const void *from, size_t size)
{
    return size == 0 || world_write(call->reply, to, from, size) ? 0 : -EFAULT;
}

long call_read_text(const struct call *call, address from, char *to, size_t size)
{
    enum { STEP = 256 }; /* divides a page, so we read none that the string does not reach */
    for (size_t done = 0, piece; done < size; done += piece) {
        piece = MIN(size - done, STEP - (from + done) % STEP);
        TRY(call_read(call, from + done, to + done, piece));
        if (strnlen(to + done, piece) < piece)
            return 0;
    }
    return -ENAMETOOLONG;
}

static void leave(struct list *link)
{
    list_remove(link);
    list_init(link);
}

static inline void finish(struct call *call)
{
    call->reply = IL_NO_HANDLE;
    call->done = call->is_described = 0;
    if (call_is_parked(call)) {
        leave(&call->link);
        leave(&call->timed_link);
    }
    if (call->file) {
        struct file *file = call->file;
        call->file = NULL;
        file_release(file);
    }
}

bool call_answer(struct call *call, long result)
{
    bool is_heard = world_answer(call->reply, result, IL_NO_HANDLE);
    call->reply = IL_NO_HANDLE;
    return is_heard;
}

long call_lend(struct call *call, const struct memory *memory, long result)
{
    world_answer(call->reply, result, memory->handle);
    call->reply = IL_NO_HANDLE;
    return ANSWERED;
}

void call_abandon(struct call *call)
{
    if (call->reply != IL_NO_HANDLE)
        world_drop(call->reply);
    finish(call);
}

long call_park(struct call *call, struct list *queue, il_time deadline, describer *describe,
               const void *awaited)
{
    if (deadline != IL_FOREVER && deadline <= world_now())
        return -ETIMEDOUT;
    if (signal_is_due(call->thread))
        return -EINTR;
    list_append(queue, &call->link);
    call->deadline = deadline;
    call->describe = describe;
    call->awaited = awaited;
    if (deadline != IL_FOREVER) {
        list_append(&timed, &call->timed_link);
        watch_tick_by(deadline);
    }
    watch_parked(call);
    return PARKED;
}

void call_wake(struct call *call)
{
    list_remove(&call->link);
    list_append(&woken, &call->link);
}

void call_wake_all(struct list *queue)
{
    while (!list_is_empty(queue))
        call_wake(container_of(queue->next, struct call, link));
}

void call_fail_all(struct list *queue, long error)
{
    while (!list_is_empty(queue)) {
        struct call *call = container_of(queue->next, struct call, link);
        call_answer(call, error);
        finish(call);
    }
}

void call_wake_the_late(il_time now)
{
    list_for_each (call, &timed, struct call, timed_link) {
        if (call->deadline <= now)
            call_wake(call);
        else
            watch_tick_by(call->deadline);
    }
}

void call_try(struct call *call)
{
    const long *a = call->arguments;
    quota_payer = call->process->job;
    long result = functions[call->number](call, a[0], a[1], a[2], a[3], a[4], a[5]);
    quota_payer = NULL;
    call->enclosed = 0;
    if (result == PARKED)
        return;
    if (result != ANSWERED)
        call_answer(call, result);
    finish(call);
}

void call_try_the_woken(void)
{
    while (!list_is_empty(&woken)) {
        struct list *link = woken.next;
        while (link->next != &woken && world_passes_over(OF_WAITERS))
            link = link->next;
        struct call *call = container_of(link, struct call, link);
        leave(&call->link);
        leave(&call->timed_link);
        if (call->process->is_dying)
            call_abandon(call);
        else
            call_try(call);
    }
}
