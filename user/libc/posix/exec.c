/* The exec family. */
#define _GNU_SOURCE
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../stdio/variadic.h"
#include "files.h"

static size_t size_of(char *const strings[], uint64_t *count)
{
    size_t size = 0;
    /* NOLINTNEXTLINE(clang-analyzer-core.uninitialized.Branch): the vector ends with NULL */
    for (*count = 0; strings && strings[*count]; ++*count)
        size += strlen(strings[*count]) + 1;
    return size;
}

static char *pack(char *to, char *const strings[])
{
    while (strings && *strings)
        to = stpcpy(to, *strings++) + 1;
    return to;
}

int __exec(const char *path, char *const argv[], char *const environment[])
{
    char module[IL_NAME_SIZE];
    if (BY_PATH(find_program, path, module) < 0)
        return -1;
    struct posix_exec head = {.mask = __self->signal_mask};
    size_t size =
        sizeof head + size_of(argv, &head.argument_count) + size_of(environment, &(uint64_t){0});
    long block = size > IL_ARGUMENTS_SIZE ? IL_LIMIT : il_memory_map(size, 0);
    if (block < 0)
        return fail(block == IL_LIMIT ? E2BIG : ENOMEM);
    memcpy((void *)block, &head, sizeof head);
    pack(pack((char *)block + sizeof head, argv), environment);

    static const il_handle handles[] = {IL_STDIN, IL_STDOUT, IL_STDERR, IL_NAMES};
    int status = il_process_create(&(struct il_process_options){
        module, (char *)block, size, handles, IL_FIRST_HANDED, IL_SPAWN_REPLACE, il_startup.epoch});
    il_memory_unmap((void *)block, size);
    return fail(status == IL_NO_MEMORY ? ENOMEM : ENOEXEC);
}

static int search(const char *file, char *const argv[], char *const environment[])
{
    if (!*file || strchr(file, '/'))
        return __exec(file, argv, environment);
    const char *folders = getenv("PATH");
    folders = folders ? folders : "/bin";
    int error = ENOENT;
    do {
        char path[PATH_MAX];
        int length = (int)strcspn(folders, ":");
        if (snprintf(path, sizeof path, "%.*s%s%s", length, folders, length ? "/" : "", file) >=
            PATH_MAX)
            return fail(ENAMETOOLONG);
        __exec(path, argv, environment);
        if (errno != ENOENT && errno != ENOTDIR && errno != EACCES)
            return -1;
        error = errno == EACCES ? EACCES : error;
        folders += length;
    } while (*folders++);
    return fail(error);
}

int execve(const char *path, char *const argv[], char *const environment[])
{
    return __exec(path, argv, environment);
}

int execv(const char *path, char *const argv[])
{
    return __exec(path, argv, environ);
}

int execvp(const char *file, char *const argv[])
{
    return search(file, argv, environ);
}

int execvpe(const char *file, char *const argv[], char *const environment[])
{
    return search(file, argv, environment);
}

typedef int executor(const char *path, char *const argv[], char *const environment[]);

static int with_list(executor *execute, const char *path, const char *first, va_list rest,
                     bool has_environment)
{
    va_list counted;
    va_copy(counted, rest);
    size_t count = 0;
    for (const char *word = first; word; word = va_arg(counted, const char *))
        count++;
    va_end(counted);

    char *argv[count + 1];
    argv[0] = (char *)first;
    for (size_t i = 1; i <= count; i++)
        argv[i] = va_arg(rest, char *);
    return execute(path, argv, has_environment ? va_arg(rest, char **) : environ);
}

int execl(const char *path, const char *argument, ...)
{
    return WITH_ARGUMENTS(argument, with_list(__exec, path, argument, arguments, false));
}

int execle(const char *path, const char *argument, ...)
{
    return WITH_ARGUMENTS(argument, with_list(__exec, path, argument, arguments, true));
}

int execlp(const char *file, const char *argument, ...)
{
    return WITH_ARGUMENTS(argument, with_list(search, file, argument, arguments, false));
}
