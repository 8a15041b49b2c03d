/* System V's semaphore sets. As POSIX has it, a program defines union semun itself. */
#pragma once

#include <sys/ipc.h>

#define GETPID 11
#define GETVAL 12
#define GETALL 13
#define GETNCNT 14
#define GETZCNT 15
#define SETVAL 16
#define SETALL 17
#define SEM_STAT 18 /* IPC_STAT for a slot of the table; gives the id */
#define _SEM_SEMUN_UNDEFINED 1
#define SEM_UNDO 0x1000

struct sembuf {
    unsigned short sem_num;
    short sem_op, sem_flg;
};

struct semid_ds {
    struct ipc_perm sem_perm;
    time_t sem_otime, sem_ctime;
    unsigned long sem_nsems;
};

struct seminfo; /* which many a union semun points to */

int semget(key_t key, int count, int flags);
int semop(int id, struct sembuf *operations, size_t count);
int semtimedop(int id, struct sembuf *operations, size_t count, const struct timespec *duration);
int semctl(int id, int number, int command, ...);
