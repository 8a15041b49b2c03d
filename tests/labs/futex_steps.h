/* Between the C library's mutex and condition variable, and the model that is put under them. They
 * are compiled apart, so that no name of the one can clash with a name of the other. */
#pragma once

#include <interlock.h>
#include <pthread.h>

/* Of futex_model.h. A requeue without a target is a wake. */
enum model_step { STEP_ATOMIC, STEP_WAIT, STEP_WAKE };
void model_step(enum model_step next);
int model_wait(const void *word, uint32_t expected, il_time deadline, uint32_t owner);
int model_requeue(const void *word, uint32_t count, const void *target);
extern il_time model_now;

/* Of futex_steps.c. */
int own_lock_until(pthread_mutex_t *mutex, il_time deadline);
int own_unlock(pthread_mutex_t *mutex);
int own_wait_until(pthread_cond_t *condition, pthread_mutex_t *mutex, il_time deadline,
                   const void *caller);
int own_signal(pthread_cond_t *condition);
int own_broadcast(pthread_cond_t *condition);
