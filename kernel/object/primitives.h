/* The primitives of kernel/sync as objects. */
#pragma once

#include "object/object.h"
#include "sync/event.h"
#include "sync/mutex.h"
#include "sync/semaphore.h"

struct semaphore_object {
    struct object object;
    struct semaphore semaphore;
};

struct mutex_object {
    struct object object;
    struct mutex mutex;
};

struct event_object {
    struct object object;
    struct event event;
};

extern const struct object_type semaphore_type, mutex_type, event_type;

/* Each gives NULL without memory. */
struct object *semaphore_object_create(unsigned value);
struct object *mutex_object_create(unsigned flags);
struct object *event_object_create(unsigned flags);
