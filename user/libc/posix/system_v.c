/* System V's semaphore sets and message queues. As on Linux, SA_RESTART does not apply to them. */
#include <fcntl.h>
#include <stdarg.h>
#include <sys/msg.h>
#include <sys/sem.h>

#include "../sync/deadline.h"
#include "files.h"

/* A program's own name stands for it, although no such file may be in the folder. */
key_t ftok(const char *path, int project)
{
    struct stat status = {0};
    char module[IL_NAME_SIZE];
    if (ASK(find_program, path, module) == 0)
        for (const char *letter = module; *letter; letter++)
            status.st_ino = status.st_ino * 31 + *letter;
    else if (BY_PATH(stat, AT_FDCWD, path ? path : "", &status) < 0)
        return -1;
    return (key_t)((unsigned)project << 24 | (status.st_ino & 0xffffff));
}

int semget(key_t key, int count, int flags)
{
    return (int)DO(semget, key, count, flags, SITE);
}

static int operate(int id, struct sembuf *operations, size_t count, il_time deadline)
{
    struct posix_call call = {REQUEST(semop, id, operations, count, deadline)};
    if (count == 1 && !operations)
        return fail(EFAULT);
    if (count == 1)
        __builtin_memcpy(&call.arguments[4], operations, sizeof *operations);
    long result = __posix_wait(&call, BY_ANY_HANDLER, false);
    return (int)__posix_result(result == -ETIMEDOUT ? -EAGAIN : result);
}

int semop(int id, struct sembuf *operations, size_t count)
{
    return operate(id, operations, count, IL_FOREVER);
}

int semtimedop(int id, struct sembuf *operations, size_t count, const struct timespec *duration)
{
    il_time deadline = duration ? __deadline_after(duration) : IL_FOREVER;
    return deadline == BAD_DEADLINE ? fail(EINVAL) : operate(id, operations, count, deadline);
}

/* A union semun travels as one word, whichever member is meant. */
int semctl(int id, int number, int command, ...)
{
    va_list arguments;
    va_start(arguments, command);
    long argument = va_arg(arguments, long);
    va_end(arguments);
    return (int)DO(semctl, id, number, command, argument);
}

int msgget(key_t key, int flags)
{
    return (int)DO(msgget, key, flags, SITE);
}

int msgsnd(int id, const void *message, size_t size, int flags)
{
    return (int)AWAIT(BY_ANY_HANDLER, REQUEST(msgsnd, id, message, size, flags), message,
                      sizeof(long) + size, 0);
}

ssize_t msgrcv(int id, void *message, size_t size, long type, int flags)
{
    return AWAIT(BY_ANY_HANDLER, REQUEST(msgrcv, id, message, size, type, flags));
}

int msgctl(int id, int command, struct msqid_ds *status)
{
    return (int)DO(msgctl, id, command, status);
}
