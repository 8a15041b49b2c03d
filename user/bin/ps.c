/* Show every thread, and what it waits for. */
#include <interlock.h>
#include <stdio.h>
#include <string.h>

#include "libc/posix/call.h"

/* A server's phrase may hold an {ADDRESS}, of which only the host could make a line. */
static const char *without_address(char *text)
{
    char *open = strchr(text, '{'), *close = open ? strchr(open, '}') : NULL;
    if (open)
        memmove(open, close ? close + 1 : "", close ? strlen(close) : 1);
    return strncmp(text, "for ", 4) == 0 ? text + 4 : text;
}

/* One that exec started has no system handle, and sees what the POSIX server knows of its job. */
static int show_job(void)
{
    static const char *const states[] = {"alive", "stopped", "zombie <defunct>"};
    puts(" PID PPID PGID STATE");
    for (long id = 0; (id = ASK(relative, id, POSIX_NEXT)) > 0;) {
        long parent = ASK(relative, id, POSIX_PARENT), group = ASK(relative, id, POSIX_GROUP);
        long state = ASK(relative, id, POSIX_STATE);
        if (state >= 0) /* or else it has gone meanwhile */
            printf("%4ld %4ld %4ld %s\n", id, parent, group, states[state]);
    }
    return 0;
}

int main(void)
{
    if (il_startup.flags & IL_SPAWN_REPLACE)
        return show_job();
    static const char *const states[] = {"ready", "running", "blocked", "ended"};
    struct il_thread_info thread;
    printf("%4s %-17s %-12s %-7s %3s %4s %8s  %s\n", "PID", "PROGRAM", "THREAD", "STATE", "CPU",
           "PRIO", "PREEMPTS", "WAITS FOR");
    int slot = 0;
    while ((slot = il_system_thread(IL_FIRST_HANDED, slot, &thread)) > 0)
        printf("%4u %-17s %-2u %-9.9s %-7s %3u %4d %8lu  %s\n", thread.process_id, thread.program,
               thread.number, thread.name, states[thread.state], thread.cpu, thread.priority,
               thread.preemptions, without_address(thread.waits_for));
    if (slot != IL_NOT_FOUND)
        fprintf(stderr, "ps: it was not handed the system handle\n");
    return slot != IL_NOT_FOUND;
}
