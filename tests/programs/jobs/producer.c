#include "buffer.h"

int main(int argc, char **argv)
{
    int segment = shmget(KEY, sizeof(struct buffer), IPC_CREAT | 0600);
    int set = semget(KEY, 2, IPC_CREAT | 0600);
    semctl(set, EMPTY, SETVAL, SLOTS);
    if (fork() == 0)
        execl("./consumer", "consumer", argc > 1 ? argv[1] : NULL, NULL);

    struct buffer *buffer = shmat(segment, NULL, 0);
    for (int item = 0; item < ITEMS; item++) {
        change(set, EMPTY, -1);
        buffer->slots[item % SLOTS] = item; /* puts */
        change(set, FULL, +1);
    }
    wait_for_all();
    semctl(set, 0, IPC_RMID);
    shmctl(segment, IPC_RMID, NULL);
    return 0;
}
