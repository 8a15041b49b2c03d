/* What every Java object has: a Mesa monitor that its owner may enter again, with a single,
 * nameless condition. */
#pragma once

#include <stdatomic.h>

#include "monitor.h"

struct java_object {
    struct monitor monitor;
    struct condition wait_set;
    atomic_uint owner; /* a thread's id, or 0 */
    int depth;
};

void java_init(struct java_object *object, const char *name);

/* The two braces of `synchronized (object) { ... }`. */
void java_enter(struct java_object *object);
void java_leave(struct java_object *object);

/* Only the owner may call these. Waiting gives the monitor up however often it was entered. */
void java_wait(struct java_object *object);
void java_notify(struct java_object *object);
void java_notify_all(struct java_object *object);
