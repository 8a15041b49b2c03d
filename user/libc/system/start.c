/* From the ELF entry to main, and from exit to the end. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../posix/call.h"
#include "../stdio/stream.h"
#include "../sync/guard.h"

typedef void handler(void);
extern handler *const __init_array_start[], *const __init_array_end[];
extern handler *const __fini_array_start[], *const __fini_array_end[];
int main(int argc, char **argv, char **environment);

struct il_start il_startup;
char **environ = (char *[]){"PATH=/bin", "HOME=/work", "USER=root", NULL};

static void become_main_thread(char *tls_top)
{
    uintptr_t stack_top = ((uintptr_t)tls_top + IL_PAGE_SIZE) & -(uintptr_t)IL_PAGE_SIZE;
    __main_thread = (struct thread){
        .stack = {(char *)stack_top - IL_MAIN_STACK_SIZE, IL_MAIN_STACK_SIZE, IL_PAGE_SIZE, false},
        .handle = il_startup.thread,
        .state = THREAD_JOINABLE,
    };
    il_thread_set_tls(__tls_build(tls_top));
    __self = &__main_thread;
    __self_id = il_startup.thread_id;
}

/* After an exec, the descriptors and much else are the server's from the start. Gives how many of
 * the strings are arguments; the rest are the environment. */
static size_t complete_exec(void)
{
    struct posix_exec head;
    memcpy(&head, il_startup.arguments, sizeof head);
    il_startup.arguments += sizeof head;
    il_startup.arguments_size -= sizeof head;
    __self->signal_mask = head.mask;
    if (ASK(execed, 0) < 0)
        il_process_exit(IL_EXIT_KILLED, false);
    return head.argument_count;
}

_Noreturn void _start(const struct il_start *start)
{
    il_startup = *start;
    /* With some room below, so that a small overrun of main's locals does not wreck the library. */
    char tls[__tls_size() + 256];
    become_main_thread(tls + sizeof tls);

    bool is_execed = il_startup.flags & IL_SPAWN_REPLACE;
    size_t argc = is_execed ? complete_exec() : 0, count = 0;
    for (size_t i = 0; i < il_startup.arguments_size; i++)
        count += il_startup.arguments[i] == '\0';
    if (!is_execed)
        argc = count;
    char *argv[count + 2]; /* and behind its NULL, the environment */
    char *next = il_startup.arguments;
    for (size_t i = 0; i < count; i++, next += strlen(next) + 1)
        argv[i + (i >= argc)] = next;
    argv[argc] = argv[count + 1] = NULL;
    if (is_execed)
        environ = &argv[argc + 1];

    for (handler *const *constructor = __init_array_start; constructor != __init_array_end;)
        (*constructor++)();
    exit(main((int)argc, argv, environ));
}

static handler *exit_handlers[64];
static size_t exit_handler_count;

int atexit(handler *function)
{
    __guard_enter(&__library_guard);
    bool fits = exit_handler_count < sizeof exit_handlers / sizeof *exit_handlers;
    if (fits)
        exit_handlers[exit_handler_count++] = function;
    __guard_leave(&__library_guard);
    return fits ? 0 : -1;
}

static handler *next_exit_handler(void)
{
    __guard_enter(&__library_guard);
    handler *function = exit_handler_count ? exit_handlers[--exit_handler_count] : NULL;
    __guard_leave(&__library_guard);
    return function;
}

_Noreturn void exit(int status)
{
    for (handler *function; (function = next_exit_handler()) != NULL;)
        function();
    for (handler *const *destructor = __fini_array_end; destructor != __fini_array_start;)
        (*--destructor)();
    __streams_finish();
    il_process_exit(status & 0xff, false);
}

_Noreturn void _Exit(int status)
{
    il_process_exit(status & 0xff, false);
}

_Noreturn void _exit(int status)
{
    _Exit(status);
}
