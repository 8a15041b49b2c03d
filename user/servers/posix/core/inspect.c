#include "servers/posix/core/inspect.h"

#include <sys/param.h>

#include "servers/posix/core/watch.h"
#include "servers/posix/process/timer.h"

static struct call *call_of(pid_t process, uint32_t thread)
{
    return &thread_find(process_find(process), thread)->call;
}

il_time server_deadline_of(pid_t process, uint32_t thread)
{
    return call_of(process, thread)->deadline;
}

void server_describe(pid_t process, uint32_t thread)
{
    watch_describe(call_of(process, thread), true);
}

bool server_has_handlers(pid_t id)
{
    const struct process *process = process_find(id);
    return process && process->caught;
}

il_time server_first_timer(void)
{
    il_time first = IL_FOREVER;
    list_for_each (process, &processes, struct process, link)
        first = MIN(first, timers_first(process));
    return first;
}
