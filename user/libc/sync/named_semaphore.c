/* A named semaphore is a kernel semaphore whose handle the name server keeps. */
#include "named_semaphore.h"

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../system/fail.h"
#include "../thread/thread.h"
#include "guard.h"

/* POSIX wants every sem_open of one semaphore to give the same address. */
static struct opened {
    sem_t semaphore;
    unsigned count;
    struct opened *next;
} * all_opened;
static struct __guard guard;

/* "x" and "/x" are one name, which the server knows as "/x". */
static int normalize(char full[IL_NAME_LIMIT], const char *name)
{
    name += strspn(name, "/");
    if (snprintf(full, IL_NAME_LIMIT, "/%s", name) >= IL_NAME_LIMIT)
        return ENAMETOOLONG;
    return *name && !strchr(name, '/') ? 0 : EINVAL;
}

/* The name cannot tell, for another process may have given it to a new semaphore. */
static struct opened *find(il_handle handle)
{
    struct opened *entry = all_opened;
    while (entry && !il_same_object(entry->semaphore.named, handle))
        entry = entry->next;
    return entry;
}

static il_handle create(const char *name, unsigned value)
{
    il_handle handle = il_semaphore_create(name, value);
    int status = handle < 0 ? handle : il_name_publish(name, handle);
    if (handle >= 0 && status != IL_OK)
        il_close(handle);
    return status == IL_OK ? handle : status;
}

static il_handle open_or_create(const char *name, int flags, unsigned value)
{
    if ((flags & O_CREAT) && (flags & O_EXCL))
        return create(name, value);
    il_handle handle;
    do { /* another process may create it between our two attempts */
        handle = il_name_open(name);
        if (handle == IL_NOT_FOUND && (flags & O_CREAT))
            handle = create(name, value);
    } while (handle == IL_BUSY);
    return handle;
}

static int open_guarded(const char *name, int flags, unsigned value, sem_t **result)
{
    il_handle handle = open_or_create(name, flags, value);
    if (handle < 0)
        return handle == IL_NOT_FOUND ? ENOENT : handle == IL_BUSY ? EEXIST : ENOSPC;
    struct opened *entry = find(handle);
    if (entry) {
        il_close(handle);
    } else if ((entry = malloc(sizeof *entry)) != NULL) {
        *entry = (struct opened){.semaphore.named = handle, .next = all_opened};
        all_opened = entry;
    } else {
        il_close(handle);
        return ENOMEM;
    }
    entry->count++;
    *result = &entry->semaphore;
    return 0;
}

sem_t *sem_open(const char *name, int flags, ...)
{
    unsigned value = 0;
    if (flags & O_CREAT) {
        va_list arguments;
        va_start(arguments, flags);
        (void)va_arg(arguments, mode_t);
        value = va_arg(arguments, unsigned);
        va_end(arguments);
    }

    char full[IL_NAME_LIMIT];
    sem_t *result = SEM_FAILED;
    int error = value > SEM_VALUE_MAX ? EINVAL : normalize(full, name);
    if (!error) {
        __guard_enter(&guard);
        error = open_guarded(full, flags, value, &result);
        __guard_leave(&guard);
    }
    fail_if(error);
    return result;
}

static struct opened **link_to(const sem_t *semaphore)
{
    struct opened **link = &all_opened;
    while (*link && &(*link)->semaphore != semaphore)
        link = &(*link)->next;
    return link;
}

/* POSIX leaves sem_init of a named semaphore undefined. On Linux it works, and exercises do it. */
bool __named_semaphore_reset(sem_t *semaphore, unsigned value)
{
    __guard_enter(&guard);
    bool is_named = *link_to(semaphore) != NULL;
    __guard_leave(&guard);
    if (!is_named)
        return false;
    long missing = (long)value - il_semaphore_value(semaphore->named);
    for (; missing > 0; missing--)
        il_semaphore_up(semaphore->named);
    for (; missing < 0; missing++)
        il_semaphore_down_until(semaphore->named, IL_NO_WAIT);
    return true;
}

int sem_close(sem_t *semaphore)
{
    __guard_enter(&guard);
    struct opened **link = link_to(semaphore), *entry = *link;
    int error = entry ? 0 : EINVAL;
    if (entry && --entry->count == 0) {
        *link = entry->next;
        il_close(semaphore->named);
        free(entry);
    }
    __guard_leave(&guard);
    return fail_if(error);
}

int sem_unlink(const char *name)
{
    char full[IL_NAME_LIMIT];
    int error = normalize(full, name);
    if (error)
        return fail(error == EINVAL ? ENOENT : error);
    return il_name_remove(full) == IL_OK ? 0 : fail(ENOENT);
}
