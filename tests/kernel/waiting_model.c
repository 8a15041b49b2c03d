#include "waiting_model.h"

struct thread_model thread_models[THREADS];
struct object_model object_models[OBJECTS];
unsigned model_time;
bool model_has_deadlock;

#define for_each_object(object, set)                                                               \
    for (int object = 0; object < OBJECTS; object++)                                               \
        if ((set) >> object & 1)

void model_reset(void)
{
    for (int thread = 0; thread < THREADS; thread++)
        thread_models[thread] = (struct thread_model){.base_priority = 20, .priority = 20};
    for (int object = 0; object < OBJECTS; object++)
        object_models[object] = (struct object_model){.owner = NOBODY};
    object_models[S1].value = 1;
    object_models[S_FULL].value = IL_SEMAPHORE_MAX - 1;
}

static bool is_free(int object)
{
    const struct object_model *it = &object_models[object];
    return object < FIRST_MUTEX ? it->value > 0 : it->owner == NOBODY;
}

/* Takes the objects for the thread, if all are free. */
static bool take(int thread, unsigned objects)
{
    for_each_object (object, objects)
        if (!is_free(object))
            return false;
    for_each_object (object, objects) {
        if (object < FIRST_MUTEX)
            object_models[object].value--;
        else
            object_models[object].owner = thread;
    }
    thread_models[thread].got = objects;
    return true;
}

static void wake(int thread, enum il_status result)
{
    thread_models[thread].state = IS_WOKEN;
    thread_models[thread].result = result;
}

/* What has become free goes to the first waiter who can use it. */
static void offer(int object)
{
    const struct object_model *it = &object_models[object];
    for (int place = 0; place < it->waiting; place++) {
        int thread = it->line[place];
        const struct thread_model *waiter = &thread_models[thread];
        if (waits_for(thread, object) &&
            take(thread, waiter->wants_all ? waiter->wanted : 1U << object))
            return wake(thread, IL_OK);
    }
}

/* The thread that this one waits for, with no other way out. */
static int blocker_of(int thread)
{
    const struct thread_model *it = &thread_models[thread];
    for_each_object (object, it->wanted)
        if (it->state == WAITS && it->deadline == FOREVER && it->wanted == 1U << object)
            return object_models[object].owner;
    return NOBODY;
}

static bool is_stuck(int thread)
{
    for (int steps = 0; steps <= THREADS && thread != NOBODY; steps++)
        thread = blocker_of(thread);
    return thread != NOBODY;
}

static void wait(int thread)
{
    struct thread_model *me = &thread_models[thread];
    if (me->deadline == NO_WAIT || me->deadline == PAST) {
        me->result = IL_TIMED_OUT;
    } else if (me->is_interrupted) {
        me->is_interrupted = false;
        me->result = IL_INTERRUPTED;
    } else {
        me->state = WAITS;
        me->since = model_time;
        for_each_object (object, me->wanted)
            model_has_deadlock |= is_stuck(object_models[object].owner);
    }
}

void model_take(int thread, unsigned objects, int preferred, bool all, enum deadline_name deadline)
{
    struct thread_model *me = &thread_models[thread];
    me->wanted = objects;
    me->got = 0;
    me->wants_all = all;
    me->deadline = deadline;
    me->result = IL_OK;
    if (object_models[preferred].owner == thread) {
        object_models[preferred].depth += is_recursive(preferred);
        me->result = is_recursive(preferred) ? IL_OK : IL_ALREADY_OWNER;
        return;
    }
    unsigned other = objects & ~(1U << preferred);
    if (all ? take(thread, objects)
            : take(thread, 1U << preferred) || (other && take(thread, other)))
        model_run_on(thread);
    else
        wait(thread);
}

void model_run_on(int thread)
{
    struct thread_model *me = &thread_models[thread];
    me->state = RESTS;
    for_each_object (object, me->got) {
        if (object_models[object].owner_died)
            me->result = IL_OWNER_DIED;
        object_models[object].owner_died = false;
    }
}

void model_unlock(int thread, int mutex)
{
    struct object_model *it = &object_models[mutex];
    thread_models[thread].result = it->owner == thread ? IL_OK : IL_NOT_OWNER;
    if (it->owner == thread && it->depth > 0) {
        it->depth--;
    } else if (it->owner == thread) {
        it->owner = NOBODY;
        offer(mutex);
    }
}

void model_end(int thread)
{
    for (int mutex = FIRST_MUTEX; mutex < OBJECTS; mutex++) {
        if (object_models[mutex].owner == thread) {
            object_models[mutex].owner_died = true;
            object_models[mutex].depth = 0;
            model_unlock(thread, mutex);
        }
    }
    thread_models[thread].result = IL_OK;
}

enum il_status model_up(int semaphore)
{
    if (object_models[semaphore].value == IL_SEMAPHORE_MAX)
        return IL_LIMIT;
    object_models[semaphore].value++;
    offer(semaphore);
    return IL_OK;
}

bool model_try_down(int semaphore)
{
    bool has_unit = is_free(semaphore);
    object_models[semaphore].value -= has_unit;
    return has_unit;
}

void model_interrupt(int thread)
{
    if (thread_models[thread].state == WAITS)
        wake(thread, IL_INTERRUPTED);
    else
        thread_models[thread].is_interrupted = true;
}

void model_pass_time(enum deadline_name until)
{
    for (int thread = 0; thread < THREADS; thread++) {
        const struct thread_model *it = &thread_models[thread];
        if (it->state == WAITS && it->deadline != FOREVER && it->deadline <= until)
            wake(thread, IL_TIMED_OUT);
    }
}

void model_fail_all(int object)
{
    for (int thread = 0; thread < THREADS; thread++)
        if (waits_for(thread, object))
            wake(thread, IL_CLOSED);
}
