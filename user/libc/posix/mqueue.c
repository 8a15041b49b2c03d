/* POSIX message queues. */
#include <mqueue.h>
#include <stdarg.h>
#include <stdlib.h>

#include "../signal/notice.h"
#include "../sync/deadline.h"
#include "call.h"

#define FOLDER "/dev/mqueue/"

mqd_t mq_open(const char *name, int flags, ...)
{
    va_list arguments;
    va_start(arguments, flags);
    mode_t mode = flags & O_CREAT ? va_arg(arguments, mode_t) : 0;
    const struct mq_attr *attributes = flags & O_CREAT ? va_arg(arguments, struct mq_attr *) : NULL;
    va_end(arguments);
    char path[OBJECT_PATH_SIZE];
    int error = __object_path(path, FOLDER, name);
    return error ? fail(error) : (mqd_t)DO(mq_open, path, flags, mode, attributes);
}

int mq_close(mqd_t queue)
{
    return DO(mq_attributes, queue) < 0 ? -1 : (int)DO(close, queue);
}

int mq_unlink(const char *name)
{
    char path[OBJECT_PATH_SIZE];
    int error = __object_path(path, FOLDER, name);
    return error ? fail(error == EINVAL ? ENOENT : error) : (int)DO(unlink, AT_FDCWD, path, false);
}

/* The deadline is the last argument. One that is invalid is an error only if the call would wait.
 */
static long transfer(struct posix_call *call, const struct timespec *when)
{
    il_time deadline = when ? __deadline(CLOCK_REALTIME, when) : IL_FOREVER;
    call->arguments[4] = (long)(deadline == BAD_DEADLINE ? IL_NO_WAIT : deadline);
    long result = __posix_wait(call, BY_PLAIN_HANDLER, true);
    return __posix_result(result == -ETIMEDOUT && deadline == BAD_DEADLINE ? -EINVAL : result);
}

int mq_timedsend(mqd_t queue, const char *message, size_t size, unsigned priority,
                 const struct timespec *when)
{
    return (int)transfer(
        &(struct posix_call){REQUEST(mq_send, queue, message, size, priority), message, size, 0},
        when);
}

int mq_send(mqd_t queue, const char *message, size_t size, unsigned priority)
{
    return mq_timedsend(queue, message, size, priority, NULL);
}

ssize_t mq_timedreceive(mqd_t queue, char *message, size_t size, unsigned *priority,
                        const struct timespec *when)
{
    return transfer(&(struct posix_call){REQUEST(mq_receive, queue, message, size, priority)},
                    when);
}

ssize_t mq_receive(mqd_t queue, char *message, size_t size, unsigned *priority)
{
    return mq_timedreceive(queue, message, size, priority, NULL);
}

int mq_getattr(mqd_t queue, struct mq_attr *attributes)
{
    return (int)DO(mq_attributes, queue, NULL, attributes);
}

int mq_setattr(mqd_t queue, const struct mq_attr *attributes, struct mq_attr *old)
{
    return (int)DO(mq_attributes, queue, attributes, old);
}

int mq_notify(mqd_t queue, const struct sigevent *event)
{
    bool is_silent = !event || (event->sigev_notify == SIGEV_SIGNAL && event->sigev_signo == 0);
    int signal = is_silent ? 0 : __notice_signal(event);
    if (signal < 0)
        return -1;
    void *value = event ? event->sigev_value.sival_ptr : NULL;
    struct notice *notice = NULL;
    if (signal == POSIX_NOTIFY_SIGNAL) {
        if (!(value = notice = malloc(sizeof *notice)))
            return -1;
        __notice_init(notice, event);
    }
    long result = ASK(mq_notify, queue, event != NULL, signal, value);
    if (result < 0)
        free(notice);
    return (int)__posix_result(result);
}
