/* Each program here has a bug, and with -DMENDED it has not. Its first line says what kind. */
#pragma once

#include <assert.h>
#include <errno.h>
#include <interlock.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#ifndef MENDED
#define MENDED 0
#endif

#define lock pthread_mutex_lock
#define unlock pthread_mutex_unlock

static pthread_t threads[128];
static long thread_count;

/* A thread's argument is its number, from 0. */
static inline void start(int count, void *(*body)(void *))
{
    for (; count > 0; count--, thread_count++)
        pthread_create(&threads[thread_count], NULL, body, (void *)thread_count);
}

static inline void join_all(void)
{
    for (long i = 0; i < thread_count; i++)
        pthread_join(threads[i], NULL);
}
