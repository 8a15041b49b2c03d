/* Calls whose behaviour POSIX leaves undefined. */
#pragma once

#include "watch.h"

void misuse_check_init(const void *object);
void misuse_check_use(const void *object, enum il_lock_kind kind);
void misuse_check_destroy(void *object, bool had_waiters);
void misuse_check_release(const void *lock, bool is_checked);
void misuse_check_wait(const void *condition, const void *mutex, bool is_checked);
void misuse_forget(uint32_t serial);

void misuse_note_thread(const struct thread_id *thread, bool is_detached);
bool misuse_check_thread(const struct thread_id *thread, enum thread_use use);
void misuse_note_join(const struct thread_id *thread, bool has_joined);
