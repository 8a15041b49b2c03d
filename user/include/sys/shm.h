/* Declared only. Processes share memory through il_shared_create. */
#pragma once

#include <sys/ipc.h>

int shmget(key_t key, size_t size, int flags);
void *shmat(int id, const void *address, int flags);
int shmdt(const void *address);
int shmctl(int id, int command, void *status);
