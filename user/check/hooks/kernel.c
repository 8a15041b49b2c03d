/* Kernel objects. Called by the program, each call is a step. Called by the library, it
 * is part of the step under way, and only its blocking concerns us. */
#include "kernel.h"

#include "../model/clock.h"
#include "../model/futex.h"
#include "../model/history.h"
#include "../model/reset.h"
#include "../model/waiting.h"
#include "../model/world.h"
#include "call.h"

struct handle {
    struct entry entry;
    const void *object;
    bool is_mutex;
};

/* A kernel mutex, which others find by its address like any object. */
struct mutex {
    struct mutex *next;
    const struct actor *owner;
    uint32_t depth;
};

static struct table handles OWN_TABLE;
static struct mutex *mutexes;

static struct handle *handle_record(il_handle handle)
{
    checker_lock();
    struct handle *record = table_get(&handles, handle, sizeof *record);
    checker_unlock();
    return record;
}

void handle_refers_to(il_handle handle, const void *object)
{
    struct handle *record = handle_record(handle);
    record->object = object;
    record->is_mutex = false;
}

/* Handles that came in messages or from a parent all count as one object. */
const void *object_of(il_handle handle)
{
    const void *object = handle_record(handle)->object;
    return object ? object : &handles;
}

void uses_kernel_object(void)
{
    if (own_process && scheduled)
        refuse("uses the kernel's own objects together with POSIX's processes, signals or files");
    reset_is_not_enough();
}

static il_handle created(il_handle handle, const char *name)
{
    uses_kernel_object();
    checker_lock();
    void *object = arena_allocate(sizeof(struct mutex));
    name_object((uintptr_t)object, name, program_site());
    handle_refers_to(handle, object);
    checker_unlock();
    return handle;
}

il_handle WRAP(il_semaphore_create)(const char *name, unsigned value)
{
    il_handle handle = created(REAL(il_semaphore_create)(name, value), name);
    watch_semaphore(object_of(handle), value);
    return handle;
}

il_handle WRAP(il_event_create)(const char *name, unsigned flags)
{
    return created(REAL(il_event_create)(name, flags), name);
}

il_handle WRAP(il_mutex_create)(const char *name, unsigned flags)
{
    il_handle handle = created(REAL(il_mutex_create)(name, flags), name);
    struct mutex *mutex = (struct mutex *)object_of(handle);
    handle_record(handle)->is_mutex = true;
    checker_lock();
    mutex->next = mutexes;
    mutexes = mutex;
    checker_unlock();
    return handle;
}

void kernel_mutexes_abandon(void)
{
    for (struct mutex *mutex = mutexes; mutex; mutex = mutex->next) {
        if (mutex->owner != self)
            continue;
        for (mutex->owner = NULL; mutex->depth > 0; mutex->depth--)
            watch_release(mutex, true);
        order_release((uintptr_t)mutex);
    }
}

int WRAP(il_mailbox_create)(const char *name, unsigned capacity, struct il_mailbox *ends)
{
    if (BEGIN_USE(il_mailbox_create))
        writes(ends, sizeof *ends);
    int status = REAL(il_mailbox_create)(name, capacity, ends);
    if (status == IL_OK)
        handle_refers_to(ends->receive, object_of(created(ends->send, name)));
    return status;
}

il_handle WRAP(il_duplicate)(il_handle handle)
{
    reset_is_not_enough();
    il_handle copy = REAL(il_duplicate)(handle);
    handle_refers_to(copy, object_of(handle));
    handle_record(copy)->is_mutex = handle_record(handle)->is_mutex;
    return copy;
}

/* ---- Calls that never block ---- */

static void giving(il_handle handle, const char *verb, uintptr_t caller)
{
    if (!IS_PROGRAM(caller))
        return;
    const void *object = object_of(handle);
    reset_is_not_enough();
    begin_call(object, ALWAYS_A_POINT(verb));
    order_release((uintptr_t)object);
    if (!handle_record(handle)->is_mutex) {
        watch_up(object);
        progress_change();
        return;
    }
    struct mutex *mutex = (struct mutex *)object;
    watch_release(mutex, true);
    if (mutex->owner == self && --mutex->depth == 0)
        mutex->owner = NULL;
    progress_quiet_change();
}

static int settled(int status)
{
    settle();
    return status;
}

#define GIVE(name, verb)                                                                           \
    int WRAP(name)(il_handle handle)                                                               \
    {                                                                                              \
        giving(handle, verb, RETURN_SITE);                                                         \
        return settled(REAL(name)(handle));                                                        \
    }

GIVE(il_semaphore_up, "up")
GIVE(il_mutex_unlock, "unlock")
GIVE(il_event_set, "set")
GIVE(il_event_reset, "reset")

int WRAP(il_close)(il_handle handle)
{
    giving(handle, "close", RETURN_SITE);
    handle_refers_to(handle, NULL);
    if (is_resettable())
        return IL_OK; /* a thread's, whose carrier stays */
    return settled(REAL(il_close)(handle));
}

/* A send does not read `reply` or the unused data, and a receipt leaves the latter alone. */
static void touches_message(const struct il_message *message, unsigned kind)
{
    if (!message)
        return;
    touches(message, offsetof(struct il_message, handles), kind);
    touches(message->data, message->size <= IL_MESSAGE_SIZE ? message->size : 0, kind);
}

static int reply_from(uintptr_t caller, il_handle reply, const struct il_message *message)
{
    giving(reply, "reply", caller);
    if (IS_PROGRAM(caller))
        touches_message(message, READS);
    return settled(REAL(il_reply)(reply, message));
}

int WRAP(il_reply)(il_handle reply, const struct il_message *message)
{
    return reply_from(RETURN_SITE, reply, message);
}

int WRAP(il_semaphore_value)(il_handle handle)
{
    if (IS_PROGRAM(RETURN_SITE))
        begin_try(object_of(handle), "look at");
    return REAL(il_semaphore_value)(handle);
}

/* ---- Calls that may ---- */

struct call {
    enum { DOWN, LOCK, ANY, ALL, SEND, RECEIVE, CALL } kind;
    const il_handle *handles;
    size_t count, *index;
    struct il_message *message;
    bool is_join;
};

static long really_wait(void *arguments, il_time deadline)
{
    const struct call *wait = arguments;
    switch (wait->kind) {
    case DOWN:
        return REAL(il_semaphore_down_until)(*wait->handles, deadline);
    case LOCK:
        return REAL(il_mutex_lock_until)(*wait->handles, deadline);
    case ANY:
        return REAL(il_wait_any)(wait->handles, wait->count, deadline, wait->index);
    case ALL:
        return REAL(il_wait_all)(wait->handles, wait->count, deadline);
    case SEND:
        return REAL(il_send)(*wait->handles, wait->message, deadline);
    case RECEIVE:
        return REAL(il_receive)(*wait->handles, wait->message, deadline);
    default:
        return REAL(il_call)(*wait->handles, wait->message, deadline);
    }
}

/* The library waits for a thread, which in the kernel may live on as a carrier. */
static int await_end(const struct thread_id *thread, il_time deadline)
{
    int status = futex_wait(&thread->has_ended, false, deadline, 0);
    return status == IL_CHANGED ? IL_OK : status;
}

/* A try tells whether it would block. A call cannot be tried, as it sends before it waits. */
static int wait_virtually(struct call *wait, il_time deadline)
{
    if (!scheduled || is_outside)
        return (int)really_wait(wait, deadline);
    if (wait->is_join)
        return await_end(object_of(*wait->handles), deadline);
    if (wait->kind == CALL)
        return (int)wait_in_kernel(really_wait, wait, deadline, false);
    long status = really_wait(wait, IL_NO_WAIT);
    if (status != IL_TIMED_OUT || deadline <= now)
        return settled((int)status);
    return (int)wait_in_kernel(really_wait, wait, deadline, true);
}

static void took(il_handle handle, bool could_wait)
{
    const void *object = object_of(handle);
    order_acquire((uintptr_t)object);
    if (!handle_record(handle)->is_mutex) {
        watch_down(object);
        progress_change();
        return;
    }
    struct mutex *mutex = (struct mutex *)object;
    mutex->owner = self;
    mutex->depth++;
    watch_taken(mutex, false, could_wait);
    progress_quiet_change();
}

static void begin_take(const struct call *wait, il_time deadline)
{
    static const char *const verbs[] = {
        "down", "lock", "wait for", "wait for all:", "send to", "receive from", "call"};
    const void *first = object_of(wait->handles[0]);
    if (deadline == IL_FOREVER)
        begin_call(first, ALWAYS_A_POINT(verbs[wait->kind]));
    else
        begin_try(first, verbs[wait->kind]);
    for (size_t i = 1; i < wait->count; i++)
        history_add(self, (uintptr_t)object_of(wait->handles[i]), 1, false);
    if (wait->count > 1)
        reads(wait->handles, wait->count * sizeof *wait->handles);
    if (wait->kind == SEND || wait->kind == CALL)
        touches_message(wait->message, READS);
    if (wait->kind >= SEND)
        order_release((uintptr_t)first);

    bool is_mutex = wait->count == 1 && handle_record(wait->handles[0])->is_mutex;
    if (!is_mutex || ((const struct mutex *)first)->owner != self)
        watch_wait((struct wait){is_mutex             ? FOR_LOCK
                                 : wait->kind == DOWN ? FOR_UNIT
                                                      : FOR_SIGNAL,
                                 first, .is_timed = deadline != IL_FOREVER});
}

static int take(struct call wait, il_time deadline, uintptr_t caller)
{
    wait.is_join =
        !IS_PROGRAM(caller) && wait.kind == ANY && (is_resettable() || (own_process && scheduled));
    if (IS_PROGRAM(caller))
        uses_kernel_object();
    if (!IS_PROGRAM(caller) || wait.count == 0 || wait.count > IL_WAIT_LIMIT)
        return wait_virtually(&wait, deadline);
    begin_take(&wait, deadline);

    size_t index = 0, *programs_index = wait.index;
    wait.index = wait.index ? wait.index : &index;
    int status = wait_virtually(&wait, deadline);
    watch_wait_over();
    if (status != IL_OK && status != IL_OWNER_DIED && status != IL_PEER_GONE) {
        story_remark("fails");
        return status;
    }
    for (size_t i = 0; i < wait.count; i++)
        if (wait.count == 1 || wait.kind == ALL || i == *wait.index)
            took(wait.handles[i], deadline == IL_FOREVER && wait.count == 1);
    if (wait.kind == CALL)
        order_acquire((uintptr_t)&handles);
    if (wait.kind >= RECEIVE && status == IL_OK)
        touches_message(wait.message, WRITES);
    writes(programs_index, sizeof index);
    return status;
}

#define ONE(kind, message) ((struct call){kind, &handle, 1, NULL, message, false})

int WRAP(il_semaphore_down)(il_handle handle)
{
    return take(ONE(DOWN, NULL), IL_FOREVER, RETURN_SITE);
}

int WRAP(il_semaphore_down_until)(il_handle handle, il_time deadline)
{
    return take(ONE(DOWN, NULL), deadline, RETURN_SITE);
}

int WRAP(il_mutex_lock)(il_handle handle)
{
    return take(ONE(LOCK, NULL), IL_FOREVER, RETURN_SITE);
}

int WRAP(il_mutex_lock_until)(il_handle handle, il_time deadline)
{
    return take(ONE(LOCK, NULL), deadline, RETURN_SITE);
}

int WRAP(il_wait)(il_handle handle, il_time deadline)
{
    return take(ONE(ANY, NULL), deadline, RETURN_SITE);
}

int WRAP(il_wait_any)(const il_handle *all, size_t count, il_time deadline, size_t *index)
{
    return take((struct call){ANY, all, count, index, NULL, false}, deadline, RETURN_SITE);
}

int WRAP(il_wait_all)(const il_handle *all, size_t count, il_time deadline)
{
    return take((struct call){ALL, all, count, NULL, NULL, false}, deadline, RETURN_SITE);
}

int WRAP(il_send)(il_handle handle, const struct il_message *message, il_time deadline)
{
    return take(ONE(SEND, (struct il_message *)message), deadline, RETURN_SITE);
}

int WRAP(il_receive)(il_handle handle, struct il_message *message, il_time deadline)
{
    return take(ONE(RECEIVE, message), deadline, RETURN_SITE);
}

int WRAP(il_reply_and_receive)(il_handle reply, il_handle handle, struct il_message *message,
                               il_time deadline)
{
    int status = reply_from(RETURN_SITE, reply, message);
    return status == IL_OK || status == IL_PEER_GONE
               ? take(ONE(RECEIVE, message), deadline, RETURN_SITE)
               : status;
}

int WRAP(il_call)(il_handle handle, struct il_message *message, il_time deadline)
{
    return take(ONE(CALL, message), deadline, RETURN_SITE);
}
