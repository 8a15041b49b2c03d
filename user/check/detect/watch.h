/* The events of a run, as the hooks tell them to the detectors. A detector only watches: it may end
 * the run with a finding, but it changes nothing in a run that goes on.
 *
 * Each event is the caller's, at self->next.site. */
#pragma once

#include "../model/accesses.h"
#include "../model/threads.h"

void watch_begin(bool checks_lock_order);

/* ---- Memory ---- */

void watch_access(uintptr_t address, size_t size, unsigned kind);
void watch_memory_gone(uintptr_t address, size_t size);

/* False if the block must not be freed. */
bool watch_free(const void *memory);

/* ---- Objects. The first three take those of POSIX, which begin with a header ---- */

void watch_init(const void *object, bool is_shareable);
void watch_use(const void *object, enum il_lock_kind kind);
void watch_destroy(void *object, bool had_waiters);

struct wait {
    enum { NOT_WAITING, FOR_LOCK, FOR_READ_LOCK, FOR_SIGNAL, FOR_UNIT, FOR_THREAD } kind;
    const void *object;
    const void *mutex; /* to be taken again after a signal */
    bool is_timed;
};

/* The caller's next call may have to wait; and it has returned. */
void watch_wait(struct wait wait);
void watch_wait_over(void);

/* `is_checked`: the lock's type makes an unlock by the wrong thread an error, and no misuse. */
void watch_taken(const void *lock, bool is_shared, bool could_wait);
void watch_release(const void *lock, bool is_checked);
void watch_abandoned(const void *lock); /* by a process that has ended */
void watch_release_to_wait(const void *condition, const void *mutex, bool is_checked);

void watch_semaphore(const void *semaphore, unsigned value); /* it is given that */
void watch_units(const void *semaphore, unsigned value);     /* it has that by now */
void watch_down(const void *semaphore);
void watch_up(const void *semaphore);

/* ---- Threads ---- */

enum thread_use { TO_ASK, TO_CANCEL, TO_JOIN, TO_DETACH };

void watch_created(const struct thread_id *thread, bool is_detached);

/* False if the id must not be used so. */
bool watch_thread_use(const struct thread_id *thread, enum thread_use use);
void watch_join_over(const struct thread_id *thread, bool has_joined);

/* The caller has slept, or waited for input. */
void watch_idled(void);
void watch_thread_end(void);
void watch_exit(void);

/* ---- Jobs ---- */

void watch_forked(const struct actor *child, uintptr_t tag);

/* The caller is about to end others, or to take away what they wait for. */
void watch_giving_up(void);

/* An object that outlives the job unless it is removed. */
void watch_made(const void *object, enum assumption if_left);
void watch_removed(const void *object);

/* The caller has found no file under a name; makes one; or opens it with O_CREAT. */
void watch_missing(const void *name);
void watch_created_file(const void *name, bool was_there);

/* ---- Signal handlers ---- */

/* What the thread was about to do, as far as a handler could disturb it. */
struct interruption_point {
    bool is_in_handler;
    uintptr_t site, object;
    uint32_t size;
    bool reads_only;
    const void *library_lock;
};

struct before_handler {
    struct interruption_point outer;
    struct wait wait;
};
struct before_handler watch_handler(struct interruption_point point);
void watch_handler_over(struct before_handler before);
bool watch_is_in_handler(void);

/* The caller's call needs the lock of a stream, or of the heap. */
void watch_library_lock(const void *lock, bool is_heaps);
