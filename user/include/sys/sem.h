/* Declared only. The built-in program `semset` shows semaphore sets. */
#pragma once

#include <sys/ipc.h>

enum { GETVAL = 12, GETALL, SETVAL = 16, SETALL, SEM_UNDO = 0x1000 };

struct sembuf {
    unsigned short sem_num;
    short sem_op, sem_flg;
};

int semget(key_t key, int count, int flags);
int semop(int id, struct sembuf *operations, size_t count);
int semctl(int id, int number, int command, ...);
