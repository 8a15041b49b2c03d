/* List System V's objects: -q message queues, -m shared memory, -s semaphore sets. */
#include <interlock/posix.h>
#include <stdio.h>
#include <sys/msg.h>
#include <sys/sem.h>
#include <sys/shm.h>
#include <unistd.h>

static void show_queue(int slot)
{
    struct msqid_ds status;
    int id = msgctl(slot, MSG_STAT, &status);
    if (id >= 0)
        printf("queue %d, key 0x%08x: %lu messages, %lu bytes\n", id, status.msg_perm.__key,
               status.msg_qnum, status.msg_cbytes);
}

static void show_segment(int slot)
{
    struct shmid_ds status;
    int id = shmctl(slot, SHM_STAT, &status);
    if (id >= 0)
        printf("segment %d, key 0x%08x: %zu bytes, %lu attached\n", id, status.shm_perm.__key,
               status.shm_segsz, status.shm_nattch);
}

static void show_set(int slot)
{
    struct semid_ds status;
    int id = semctl(slot, 0, SEM_STAT, &status);
    if (id < 0)
        return;
    printf("set %d, key 0x%08x:", id, status.sem_perm.__key);
    for (int i = 0; i < (int)status.sem_nsems; i++)
        printf(" %d", semctl(id, i, GETVAL));
    putchar('\n');
}

static void list(void (*show)(int slot))
{
    for (int slot = 0; slot < POSIX_IPC_LIMIT; slot++)
        show(slot);
}

int main(int argc, char **argv)
{
    int letter = getopt(argc, argv, "aqms");
    for (letter = letter < 0 ? 'a' : letter; letter >= 0; letter = getopt(argc, argv, "aqms")) {
        if (letter == '?')
            return 2;
        if (letter == 'q' || letter == 'a')
            list(show_queue);
        if (letter == 'm' || letter == 'a')
            list(show_segment);
        if (letter == 's' || letter == 'a')
            list(show_set);
    }
    return 0;
}
