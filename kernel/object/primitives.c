#include "object/primitives.h"

#include "sync/ownership.h"

static void mutex_closed(struct object *object)
{
    ownership_set(object->queue, NULL);
}

const struct object_type semaphore_type = {.name = "semaphore"};
const struct object_type mutex_type = {.name = "mutex", .closed = mutex_closed};
const struct object_type event_type = {.name = "event"};

struct object *semaphore_object_create(unsigned value)
{
    struct semaphore_object *new = object_create(&semaphore_type, ORDINARY);
    if (!new)
        return NULL;
    semaphore_init(&new->semaphore, new->object.name, value);
    object_set_queue(&new->object, &new->semaphore.queue);
    return &new->object;
}

struct object *mutex_object_create(unsigned flags)
{
    struct mutex_object *new = object_create(&mutex_type, ORDINARY);
    if (!new)
        return NULL;
    mutex_init(&new->mutex, new->object.name, flags);
    object_set_queue(&new->object, &new->mutex.queue);
    return &new->object;
}

struct object *event_object_create(unsigned flags)
{
    struct event_object *new = object_create(&event_type, ORDINARY);
    if (!new)
        return NULL;
    event_init(&new->event, new->object.name, flags);
    object_set_queue(&new->object, &new->event.queue);
    return &new->object;
}
