#include "sync/event.h"

void event_init(struct event *event, const char *name, unsigned flags)
{
    event->is_set = false;
    event->taken = NULL;
    event->is_automatic = flags & IL_EVENT_AUTOMATIC;
    wait_queue_init(&event->queue, WAIT_EVENT, name);
}

enum il_status event_wait(struct event *event, deadline_t deadline)
{
    ASSERT_MAY_BLOCK();
    return event_try_wait(event) ? IL_OK : wait_queue_wait(&event->queue, deadline);
}

bool event_try_wait(struct event *event)
{
    ASSERT_GUARDED();
    bool was_set = event->is_set;
    if (event->is_automatic)
        event->is_set = false;
    if (was_set && unlikely(event->taken))
        event->taken(event);
    return was_set;
}

void event_set(struct event *event)
{
    ASSERT_GUARDED();
    TRACE_QUEUE(TRACE_RELEASE, NULL, &event->queue);
    if (event->is_set)
        return;
    if (event->is_automatic) {
        event->is_set = !wait_queue_wake_one(&event->queue);
    } else {
        event->is_set = true;
        wait_queue_wake_all(&event->queue);
    }
}

void event_reset(struct event *event)
{
    ASSERT_GUARDED();
    event->is_set = false;
}
