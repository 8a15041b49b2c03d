#pragma once

#include <semaphore.h>
#include <stdbool.h>

/* Sets the value if sem_open gave that semaphore, and else gives false. Weak: a program without
 * sem_open has none such. */
__attribute__((weak)) bool __named_semaphore_reset(sem_t *semaphore, unsigned value);
