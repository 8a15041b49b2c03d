/* system and popen: a child that becomes the shell. */
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "../signal/mask.h"
#include "../stdio/stream.h"
#include "../sync/guard.h"
#include "call.h"

static _Noreturn void become_shell(const char *command)
{
    __exec("/bin/sh", (char *[]){"sh", "-c", (char *)command, NULL}, environ);
    il_process_exit(IL_EXIT_NOT_FOUND, false);
}

/* The first of several threads in `system` puts the handlers aside, and the last puts them back. */
static unsigned commands_running;
static struct sigaction usual_interrupt, usual_quit;

static void begin_to_ignore(void)
{
    const struct sigaction ignore = {.sa_handler = SIG_IGN};
    __guard_enter(&__library_guard);
    if (commands_running++ == 0) {
        ASK(sigaction, SIGINT, &ignore, &usual_interrupt);
        ASK(sigaction, SIGQUIT, &ignore, &usual_quit);
    }
    __guard_leave(&__library_guard);
}

static void cease_to_ignore(bool is_child)
{
    __guard_enter(&__library_guard);
    if (--commands_running == 0 || is_child) {
        ASK(sigaction, SIGINT, &usual_interrupt);
        ASK(sigaction, SIGQUIT, &usual_quit);
    }
    __guard_leave(&__library_guard);
}

/* Ctrl-C is for the command, and its end is none of the program's SIGCHLD handler's business. */
int system(const char *command)
{
    if (!command)
        return 1;
    if (DO(fork, 0) < 0)
        return -1;
    uint64_t usual_mask = __self->signal_mask;
    __self->signal_mask |= posix_bit(SIGCHLD);
    begin_to_ignore();
    int status = -1;
    pid_t child = __fork();
    if (child > 0)
        __await_child(child, &status);
    cease_to_ignore(child == 0);
    tell_mask(usual_mask);
    if (child == 0)
        become_shell(command);
    return status;
}

FILE *popen(const char *command, const char *mode)
{
    int ends[2], ours = mode[0] == 'w', theirs = !ours; /* also the number that theirs is to get */
    if ((mode[0] != 'r' && mode[0] != 'w') || (mode[1] && mode[1] != 'e'))
        return fail(EINVAL), NULL;
    if (DO(pipe, ends, O_CLOEXEC, SITE) < 0)
        return NULL;
    FILE *stream = __stream_open(ends[ours], ours ? O_WRONLY : O_RDONLY);
    pid_t child = stream ? __fork() : -1;
    if (child == 0) {
        ASK(dup, ends[theirs], theirs, false);
        ASK(fcntl, theirs, F_SETFD, 0);
        become_shell(command);
    }
    ASK(close, ends[theirs]);
    if (child > 0) {
        stream->child = child;
        return stream;
    }
    if (stream)
        __stream_close(stream);
    else
        ASK(close, ends[ours]);
    return NULL;
}

int pclose(FILE *stream)
{
    int child = stream->child, status = -1;
    __stream_close(stream);
    return child ? (__await_child(child, &status), status) : fail(ECHILD);
}
