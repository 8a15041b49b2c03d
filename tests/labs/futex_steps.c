/* The C library's mutex and condition variable, with a step of the model before every atomic
 * operation, and the model in place of the kernel. */
#include "futex_steps.h"

#include "../../user/libc/thread/cancel.h" /* first, as its atomics are no steps */

#define il_now() model_now
#define il_futex_wait model_wait
#define il_futex_wake(word, count) model_requeue(word, count, NULL)
#define il_futex_requeue(word, count, target, owner)                                               \
    ((void)(owner), model_requeue(word, count, target))

/* The value may come from a load, which is the earlier step. */
#define THEN_STEP(value)                                                                           \
    ({                                                                                             \
        __auto_type computed = (value);                                                            \
        model_step(STEP_ATOMIC);                                                                   \
        computed;                                                                                  \
    })

/* A macro is not expanded within itself, so each of these ends in gcc's own. */
#define __atomic_load_n(...) (model_step(STEP_ATOMIC), __atomic_load_n(__VA_ARGS__))
#define __atomic_store_n(word, value, order) __atomic_store_n(word, THEN_STEP(value), order)
#define __atomic_exchange_n(word, value, order) __atomic_exchange_n(word, THEN_STEP(value), order)
#define __atomic_compare_exchange_n(...)                                                           \
    (model_step(STEP_ATOMIC), __atomic_compare_exchange_n(__VA_ARGS__))
#define __atomic_fetch_add(...) (model_step(STEP_ATOMIC), __atomic_fetch_add(__VA_ARGS__))
#define __atomic_fetch_sub(...) (model_step(STEP_ATOMIC), __atomic_fetch_sub(__VA_ARGS__))
#define __atomic_fetch_or(...) (model_step(STEP_ATOMIC), __atomic_fetch_or(__VA_ARGS__))
#define __atomic_fetch_and(...) (model_step(STEP_ATOMIC), __atomic_fetch_and(__VA_ARGS__))
#define __atomic_add_fetch(...) (model_step(STEP_ATOMIC), __atomic_add_fetch(__VA_ARGS__))
#define __atomic_sub_fetch(...) (model_step(STEP_ATOMIC), __atomic_sub_fetch(__VA_ARGS__))
#define __atomic_or_fetch(...) (model_step(STEP_ATOMIC), __atomic_or_fetch(__VA_ARGS__))
#define __atomic_and_fetch(...) (model_step(STEP_ATOMIC), __atomic_and_fetch(__VA_ARGS__))

#include "own_sync.h"

int own_lock_until(pthread_mutex_t *mutex, il_time deadline)
{
    return mutex_lock(mutex, deadline, NULL);
}

int own_wait_until(pthread_cond_t *condition, pthread_mutex_t *mutex, il_time deadline,
                   const void *caller)
{
    return wait_until(condition, mutex, deadline, caller);
}
