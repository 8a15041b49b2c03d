/* Jobs that come to a halt, one way for each argument. For Interlock only. */
#include "family.h"

#include <mqueue.h>
#include <sys/file.h>
#include <sys/msg.h>
#include <sys/sem.h>

static void in_every_way(void)
{
    int ends[2], full[2];
    pipe(ends);                             /* makes the pipe */
    pipe(full);                             /* makes the full pipe */
    int set = semget(IPC_PRIVATE, 2, 0600); /* makes the set */
    int queue = msgget(IPC_PRIVATE, 0600);  /* makes the queue */
    int file = open("/tmp/table", O_RDWR | O_CREAT, 0600);
    static char bytes[100000];
    mkfifo("/tmp/door", 0600);
    lockf(file, F_LOCK, 0);
    if (fork() == 0)
        read(ends[0], bytes, 1); /* reads */
    close(ends[1]);
    if (fork() == 0)
        write(full[1], bytes, sizeof bytes); /* writes */
    if (fork() == 0)
        semop(set, &(struct sembuf){1, -2, 0}, 1); /* takes */
    if (fork() == 0)
        msgrcv(queue, bytes, 8, 7, 0); /* receives */
    if (fork() == 0)
        lockf(file, F_LOCK, 0); /* locks */
    if (fork() == 0)
        open("/tmp/door", O_RDONLY); /* opens */
    if (fork() == 0)
        mq_receive(mq_open("/box", O_RDWR | O_CREAT, 0600, NULL), bytes, 8192, NULL); /* collects */
    if (fork() == 0)
        raise(SIGSTOP); /* stops */
    if (fork() == 0)
        pause(); /* pauses */
    wait(NULL);  /* waits */
}

static int leave_children(void)
{
    if (fork() == 0)
        pause(); /* stays */
    if (fork() == 0) {
        usleep(200000);
        puts("late");
        return 1;
    }
    return 42;
}

int main(int argc, char **argv)
{
    if (argc > 1 && strcmp(argv[1], "leave") == 0)
        return leave_children();
    in_every_way();
    return 0;
}
