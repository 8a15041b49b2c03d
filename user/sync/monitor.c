/* The monitor is passed like a baton: whoever leaves chooses the next thread inside, and `occupied`
 * stays true in between, so nobody can slip in. */
#include "monitor.h"

#include <assert.h>

struct monitor_waiter {
    il_handle baton; /* a semaphore of its own */
    struct monitor_waiter *next;
};

static void enqueue(struct monitor_queue *queue, struct monitor_waiter *waiter)
{
    waiter->next = NULL;
    if (queue->first)
        queue->last->next = waiter;
    else
        queue->first = waiter;
    queue->last = waiter;
}

static struct monitor_waiter *dequeue(struct monitor_queue *queue)
{
    struct monitor_waiter *waiter = queue->first;
    queue->first = waiter->next;
    return waiter;
}

/* Releases the mutex, and returns when the baton has come. */
static void sleep_in(struct monitor *monitor, struct monitor_queue *queue)
{
    struct monitor_waiter self = {.baton = il_semaphore_create(queue->name, 0)};
    assert(self.baton >= 0);
    enqueue(queue, &self);
    il_mutex_unlock(monitor->mutex);
    il_semaphore_down(self.baton);
    il_close(self.baton);
}

static void pass_baton(struct monitor *monitor, struct monitor_queue *first_choice)
{
    assert(monitor->occupied);
    if (first_choice && first_choice->first)
        il_semaphore_up(dequeue(first_choice)->baton);
    else if (monitor->urgent.first)
        il_semaphore_up(dequeue(&monitor->urgent)->baton);
    else if (monitor->entrance.first)
        il_semaphore_up(dequeue(&monitor->entrance)->baton);
    else
        monitor->occupied = false;
}

void monitor_enter(struct monitor *monitor)
{
    il_mutex_lock(monitor->mutex);
    if (monitor->occupied) {
        sleep_in(monitor, &monitor->entrance);
    } else {
        monitor->occupied = true;
        il_mutex_unlock(monitor->mutex);
    }
}

void monitor_leave(struct monitor *monitor)
{
    il_mutex_lock(monitor->mutex);
    pass_baton(monitor, NULL);
    il_mutex_unlock(monitor->mutex);
}

void condition_wait(struct condition *condition)
{
    struct monitor *monitor = condition->monitor;
    il_mutex_lock(monitor->mutex);
    pass_baton(monitor, NULL);
    sleep_in(monitor, &condition->waiters);
}

void condition_signal_and_wait(struct condition *condition)
{
    struct monitor *monitor = condition->monitor;
    il_mutex_lock(monitor->mutex);
    if (condition->waiters.first) {
        pass_baton(monitor, &condition->waiters);
        sleep_in(monitor, &monitor->urgent);
    } else {
        il_mutex_unlock(monitor->mutex);
    }
}

void condition_signal_and_leave(struct condition *condition)
{
    struct monitor *monitor = condition->monitor;
    il_mutex_lock(monitor->mutex);
    pass_baton(monitor, &condition->waiters);
    il_mutex_unlock(monitor->mutex);
}

void condition_notify(struct condition *condition)
{
    struct monitor *monitor = condition->monitor;
    il_mutex_lock(monitor->mutex);
    if (condition->waiters.first)
        enqueue(&monitor->entrance, dequeue(&condition->waiters));
    il_mutex_unlock(monitor->mutex);
}

void condition_notify_all(struct condition *condition)
{
    struct monitor *monitor = condition->monitor;
    il_mutex_lock(monitor->mutex);
    while (condition->waiters.first)
        enqueue(&monitor->entrance, dequeue(&condition->waiters));
    il_mutex_unlock(monitor->mutex);
}

void monitor_init(struct monitor *monitor, const char *name)
{
    *monitor = (struct monitor){
        .mutex = il_mutex_create(name, 0),
        .entrance.name = name,
        .urgent.name = name,
    };
    assert(monitor->mutex >= 0);
}

void condition_init(struct condition *condition, struct monitor *monitor, const char *name)
{
    *condition = (struct condition){.monitor = monitor, .waiters.name = name};
}
