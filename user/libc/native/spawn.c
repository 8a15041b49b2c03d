/* Starting a process from an argument vector, and collecting its status. */
#include <interlock.h>

#include "lib/bytes.h"

il_handle il_spawn_with(const char *program, const char *const argv[], const il_handle *handles,
                        size_t count, unsigned flags)
{
    size_t size = 0;
    for (size_t i = 0; argv[i]; i++)
        size += strlen(argv[i]) + 1;
    if (size > IL_ARGUMENTS_SIZE || count > IL_SPAWN_HANDLES)
        return IL_LIMIT;

    char packed[size + 1];
    for (size_t i = 0, used = 0; argv[i]; i++)
        used += strlcpy(packed + used, argv[i], size - used) + 1;
    return il_process_create(&(struct il_process_options){
        .program = program,
        .arguments = packed,
        .arguments_size = size,
        .handles = handles,
        .handle_count = count,
        .flags = flags,
        .epoch = il_startup.epoch,
    });
}

il_handle il_spawn(const char *program, const char *const argv[], const il_handle *handles,
                   size_t count)
{
    il_handle all[IL_SPAWN_HANDLES] = {IL_STDIN, IL_STDOUT, IL_STDERR, IL_NAMES};
    if (count > IL_SPAWN_HANDLES - IL_FIRST_HANDED)
        return IL_LIMIT;
    for (size_t i = 0; i < count; i++)
        all[IL_FIRST_HANDED + i] = handles[i];
    return il_spawn_with(program, argv, all, IL_FIRST_HANDED + count, 0);
}

int il_join(il_handle process)
{
    struct il_process_info info;
    int status = il_process_info(process, &info); /* so that we wait for nothing but a process */
    if (status == IL_OK)
        while ((status = il_wait(process, IL_FOREVER)) == IL_UPCALLED)
            continue;
    if (status == IL_OK)
        status = il_process_info(process, &info);
    if (status != IL_OK)
        return status;
    il_close(process);
    return info.status;
}
