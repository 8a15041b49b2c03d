/* Named semaphores. Their names are the run's own: see world.c. In a job each is an ordinary one in
 * the arena, where all processes find it. */
#include <fcntl.h>
#include <limits.h>
#include <semaphore.h>
#include <string.h>

#include "../../libc/system/fail.h"
#include "call.h"

static struct named {
    struct named *next;
    sem_t semaphore;
    char name[];
} * names;

static struct named **find(const char *name)
{
    struct named **link = &names;
    while (*link && REAL(strcmp)((*link)->name, name) != 0)
        link = &(*link)->next;
    return link;
}

static const char *without_slashes(const char *name)
{
    while (*name == '/')
        name++;
    return name;
}

static void introduce(sem_t *semaphore, const char *name, unsigned value)
{
    semaphore->header.made_at = (const void *)self->next.site;
    watch_access((uintptr_t)semaphore, sizeof *semaphore, WRITES);
    watch_semaphore(semaphore, value);
    name_object((uintptr_t)semaphore, name, self->next.site);
}

static sem_t *open_in_job(const char *whole_name, int flags, unsigned value)
{
    const char *name = without_slashes(whole_name);
    size_t size = text_size(name, SIZE_MAX);
    struct named **link = find(name);
    int error = size > IL_NAME_LIMIT - 1                         ? ENAMETOOLONG
                : size == 1 || REAL(strchr)(name, '/')           ? EINVAL
                : flags & O_CREAT && value > SEM_VALUE_MAX       ? EINVAL
                : *link && (flags & O_CREAT) && (flags & O_EXCL) ? EEXIST
                : !*link && !(flags & O_CREAT)                   ? ENOENT
                                                                 : 0;
    if (error)
        return fail(error), SEM_FAILED;
    if (!*link) {
        *link = arena_allocate(sizeof **link + size);
        REAL(memcpy)((*link)->name, name, size);
        REAL(sem_init)(&(*link)->semaphore, true, value);
        introduce(&(*link)->semaphore, whole_name, value);
        watch_made(*link, ASSUMES_left_name);
        order_release((uintptr_t)*link);
        progress_change();
    }
    order_acquire((uintptr_t)*link);
    return &(*link)->semaphore;
}

static int unlink_in_job(const char *name)
{
    struct named **link = find(without_slashes(name));
    if (!*link)
        return fail(ENOENT);
    watch_removed(*link);
    progress_change();
    *link = (*link)->next;
    return 0;
}

static void begin(void)
{
    begin_added_call(&names, (struct step){.point = ALWAYS});
}

sem_t *WRAP(sem_open)(const char *name, int flags, mode_t mode, unsigned value)
{
    begin();
    reads_text(name);
    if (own_process) {
        checker_lock();
        sem_t *semaphore = open_in_job(name, flags, value);
        checker_unlock();
        return semaphore;
    }
    sem_t *semaphore = REAL(sem_open)(name, flags, mode, value);
    if (semaphore && !semaphore->header.made_at)
        introduce(semaphore, name, REAL(il_semaphore_value)(semaphore->named));
    return semaphore;
}

int WRAP(sem_close)(sem_t *semaphore)
{
    if (own_process)
        return semaphore ? 0 : fail(EINVAL);
    begin();
    reads(semaphore, 1);
    return REAL(sem_close)(semaphore);
}

int WRAP(sem_unlink)(const char *name)
{
    begin();
    reads_text(name);
    if (!own_process)
        return REAL(sem_unlink)(name);
    checker_lock();
    int result = unlink_in_job(name);
    checker_unlock();
    return result;
}
