#include "java.h"

#include <assert.h>

/* Relaxed will do: only this thread ever stores this thread's id. */
static bool is_owner(struct java_object *object)
{
    return atomic_load_explicit(&object->owner, memory_order_relaxed) == il_thread_id();
}

static void set_depth(struct java_object *object, int depth)
{
    object->depth = depth;
    atomic_store_explicit(&object->owner, depth ? il_thread_id() : 0, memory_order_relaxed);
}

void java_enter(struct java_object *object)
{
    if (!is_owner(object))
        monitor_enter(&object->monitor);
    set_depth(object, object->depth + 1);
}

void java_leave(struct java_object *object)
{
    assert(is_owner(object));
    set_depth(object, object->depth - 1);
    if (object->depth == 0)
        monitor_leave(&object->monitor);
}

void java_wait(struct java_object *object)
{
    assert(is_owner(object));
    int depth = object->depth;
    set_depth(object, 0);
    condition_wait(&object->wait_set);
    set_depth(object, depth);
}

void java_notify(struct java_object *object)
{
    assert(is_owner(object));
    condition_notify(&object->wait_set);
}

void java_notify_all(struct java_object *object)
{
    assert(is_owner(object));
    condition_notify_all(&object->wait_set);
}

void java_init(struct java_object *object, const char *name)
{
    monitor_init(&object->monitor, name);
    condition_init(&object->wait_set, &object->monitor, name);
    set_depth(object, 0);
}
