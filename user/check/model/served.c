/* Requests and their answers. A `reply` is the caller's slot. */
#include "served.h"

#include <string.h>

#include "../../servers/posix/core/inspect.h"
#include "../../servers/posix/core/server.h"
#include "../base/tell.h"
#include "choose.h"
#include "history.h"
#include "processes.h"
#include "progress.h"
#include "schedule.h"
#include "timer.h"
#include "waiting.h"

/* Another process cannot reach a caller's memory. So what the server may read is copied before the
 * caller waits, and what it writes is kept until the caller goes on. */
struct piece {
    struct piece *next;
    uintptr_t address;
    size_t size;
    char bytes[];
};

struct caller {
    bool is_parked, is_answered;
    long result;
    il_handle lent;
    struct piece *inputs, *outputs;
    struct {
        uintptr_t address;
        size_t size;
    } last_read;
};
PER_ACTOR(struct caller, caller_of)

static char *description;

static void keep(struct piece **list, uintptr_t address, const void *bytes, size_t size)
{
    if (size == 0 || address < IL_PAGE_SIZE)
        return;
    while (*list)
        list = &(*list)->next;
    *list = served_malloc(sizeof **list + size);
    **list = (struct piece){NULL, address, size};
    REAL(memcpy)((*list)->bytes, bytes, size);
}

static void drop(struct piece *piece, bool is_delivered)
{
    for (struct piece *next; piece; piece = next) {
        next = piece->next;
        if (is_delivered)
            REAL(memcpy)((void *)piece->address, piece->bytes, piece->size);
        served_free(piece);
    }
}

/* ---- The server's world ---- */

bool world_still_waits(il_handle reply)
{
    const struct actor *actor = actors[reply];
    return actor->state != ENDED && !(caller_of(actor)->is_parked && was_interrupted(actor));
}

bool world_answer(il_handle reply, long result, il_handle memory)
{
    struct actor *actor = actors[reply];
    struct caller *caller = caller_of(actor);
    if (!world_still_waits(reply))
        return false;
    caller->is_answered = true;
    caller->result = result;
    caller->lent = memory;
    if (caller->is_parked && actor != self) {
        history_add_position(actor, current);
        progress_change();
    }
    if (caller->is_parked)
        expire(actor);
    return true;
}

void world_drop(il_handle reply)
{
    (void)reply;
}

bool world_read(il_handle reply, uintptr_t from, void *to, size_t size)
{
    struct caller *caller = caller_of(actors[reply]);
    if (from < IL_PAGE_SIZE || !world_still_waits(reply))
        return false;
    if (actors[reply]->process == own_process) {
        caller->last_read.address = from;
        caller->last_read.size = size;
        return REAL(memcpy)(to, (const void *)from, size);
    }
    for (const struct piece *piece = caller->inputs; piece; piece = piece->next)
        if (from >= piece->address && from + size <= piece->address + piece->size)
            return REAL(memcpy)(to, piece->bytes + (from - piece->address), size);
    give_up("a request that had waited read memory that was not kept for it");
}

bool world_write(il_handle reply, uintptr_t to, const void *from, size_t size)
{
    if (to < IL_PAGE_SIZE || !world_still_waits(reply))
        return false;
    if (caller_of(actors[reply])->is_parked)
        keep(&caller_of(actors[reply])->outputs, to, from, size);
    else
        REAL(memcpy)((void *)to, from, size);
    return true;
}

void world_describe(il_handle reply, const char *text, enum il_waker waker)
{
    (void)reply, (void)waker;
    if (description)
        strlcpy(description, text, IL_LOG_SIZE);
}

bool world_passes_over(enum open_order order)
{
    return choose_way(order == OF_WAITERS ? LIBERTY_other_waiter : LIBERTY_other_child, 2);
}

/* ---- Driving it ---- */

static void settle_events(bool timers_may_change)
{
    served_bury_the_killed();
    if (timers_may_change || timer_deadline() != IL_FOREVER)
        timer_set_deadline(server_first_timer());
}

static void await_answer(const struct posix_call *call)
{
    struct caller *caller = caller_of(self);
    keep(&caller->inputs, (uintptr_t)call->input, call->input, call->input_size);
    keep(&caller->inputs, caller->last_read.address, (const void *)caller->last_read.address,
         caller->last_read.size);
    caller->is_parked = true;
    progress_change();
    int status = wait_until(server_deadline_of(own_process->id, self->number));
    if (!caller->is_answered && status == IL_TIMED_OUT)
        server_tick();
    else if (!caller->is_answered)
        server_tidy();
    caller->is_parked = false;
    drop(caller->inputs, false);
    drop(caller->outputs, true);
}

static void stay_if_killed(void)
{
    if (self->state == ENDED)
        take_step();
}

long served_call(struct posix_call *call, uintptr_t *lent)
{
    struct caller *caller = caller_of(self);
    struct posix_request request;
    request.thread = self->number;
    request.mask = __self->told_mask = __self->signal_mask;
    __builtin_memcpy(request.arguments, call->arguments, sizeof call->arguments);
    __self->has_called = true;

    *caller = (struct caller){.result = -ECANCELED, .lent = IL_NO_HANDLE};
    server_request(own_process->id, (il_handle)self->slot, call->number, &request, 0);
    settle_events(call->number == POSIX_timer_set);
    stay_if_killed();
    if (!caller->is_answered) {
        await_answer(call);
        settle_events(false);
        stay_if_killed();
    }
    if (caller->lent != IL_NO_HANDLE)
        *lent = served_lend(caller->lent);
    return caller->result;
}

void served_begin(void)
{
    __posix_server = IL_NO_HANDLE; /* anything but 0 has the library ask about all descriptors */
    if (is_first_process(own_process) && !own_process->program)
        server_init(FOLDER_READ, false);
    served_call(&(struct posix_call){REQUEST(add_thread, self->number, __self->signal_mask)},
                &(uintptr_t){0});
}

void served_exit(int status)
{
    process_end(own_process, status, true);
    server_bury(&(struct il_obituary){own_process->id, status, true});
    settle_events(false);
}

void served_tick(void)
{
    server_tick();
    settle_events(true);
}

bool served_is_parked(const struct actor *actor)
{
    return caller_of(actor)->is_parked;
}

bool describe_request(const struct actor *actor, char text[IL_LOG_SIZE])
{
    if (!caller_of(actor)->is_parked || caller_of(actor)->is_answered)
        return false;
    description = text;
    server_describe(actor->process->id, actor->number);
    description = NULL;
    return true;
}
