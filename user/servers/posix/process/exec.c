/* exec. The library asks which program a path means, and has the kernel put that in its place. The
 * new program's first call then completes it, so an exec that fails has changed nothing. */
#include <stdio.h>
#include <string.h>

#include "servers/posix/file/descriptor.h"
#include "servers/posix/file/tree.h"
#include "servers/posix/ipc/ipc.h"
#include "servers/posix/process/signals.h"
#include "servers/posix/process/timer.h"

static bool is_plain(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '-';
}

/* The user's own programs are known by their names alone, in whatever folder: the host's files of
 * those names are for the host. tools/interlock_tool/machine/load.py names their modules likewise.
 */
static bool is_users_program(const char *name, char module[IL_NAME_SIZE])
{
    const char *dot = strrchr(name, '.');
    size_t length = dot && dot != name ? (size_t)(dot - name) : strlen(name), kept = 0;
    for (; kept < length && kept < IL_NAME_SIZE - sizeof ".c"; kept++)
        module[kept] = is_plain(name[kept]) ? name[kept] : '_';
    memcpy(module + kept, ".c", sizeof ".c");
    bool has_other_suffix = dot && name[length] && strcmp(dot, ".c") != 0 &&
                            strcmp(dot, ".out") != 0 && strcmp(dot, ".o") != 0 &&
                            strcmp(dot, ".exe") != 0;
    return !has_other_suffix && world_has_program(module);
}

long posix_find_program(struct call *call, address path_at, address module_at)
{
    char path[PATH_MAX], module[IL_NAME_SIZE] = "";
    TRY(call_read_text(call, path_at, path, sizeof path));
    const char *slash = strrchr(path, '/');
    if (!is_users_program(slash ? slash + 1 : path, module)) {
        struct place place;
        TRY(tree_find(call, AT_FDCWD, path_at, &place));
        if (!place.node)
            return -ENOENT;
        if (!place.node->program)
            return S_ISREG(place.node->mode) && place.node->mode & 0111 ? -ENOEXEC : -EACCES;
        snprintf(module, sizeof module, "%s", place.node->program);
    }
    return call_write(call, module_at, module, sizeof module);
}

long posix_execed(struct call *call)
{
    struct process *process = call->process;
    process->has_execed = true;
    signals_reset_for_exec(call->thread);
    for (struct list *link = process->threads.next; link != &process->threads;) {
        struct thread *thread = container_of(link, struct thread, link);
        link = link->next;
        if (thread != call->thread)
            thread_forget(thread);
    }
    call_fail_all(&process->births, -ESRCH);
    timers_delete(process, POSIX_ITIMERS);
    descriptors_close_on_exec(process);
    segments_detach_all(process);
    signals_route(process);
    return 0;
}
