#include "servers/posix/core/quota.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "servers/posix/process/process.h"

enum { ASKING_STEP = 64 * 1024 };

/* Comes before each block. What a job has made may outlast it, so this names it by its id. */
struct bill {
    size_t size;
    long job;
};

struct job *quota_payer;
bool (*quota_machine_has_room)(size_t size);
static size_t granted; /* what may be added without asking again */

static bool can_afford(size_t size)
{
    if (size > POSIX_MEMORY_LIMIT - quota_payer->charged)
        return false;
    if (size <= granted || !quota_machine_has_room)
        return true;
    granted = quota_machine_has_room(size + ASKING_STEP) ? size + ASKING_STEP : 0;
    return granted > 0;
}

void *quota_allocate(size_t size)
{
    size += sizeof(struct bill);
    struct bill *bill = !quota_payer || can_afford(size) ? malloc(size) : NULL;
    if (!bill)
        return NULL;
    *bill = (struct bill){size, quota_payer ? quota_payer->id : 0};
    granted -= MIN(granted, size);
    if (quota_payer)
        quota_payer->charged += size;
    return bill + 1;
}

void *quota_allocate_zeroed(size_t size)
{
    void *memory = quota_allocate(size);
    return memory ? memset(memory, 0, size) : NULL;
}

void *quota_resize(void *memory, size_t size)
{
    void *moved = quota_allocate(size);
    if (moved && memory) {
        memcpy(moved, memory, MIN(size, ((struct bill *)memory)[-1].size - sizeof(struct bill)));
        quota_free(memory);
    }
    return moved;
}

void quota_free(void *memory)
{
    if (!memory)
        return;
    struct bill *bill = (struct bill *)memory - 1;
    list_for_each (job, &jobs, struct job, link)
        if (job->id == bill->job) /* its record may be a newer one */
            job->charged -= MIN(job->charged, bill->size);
    granted = MIN(granted + bill->size, 4 * ASKING_STEP); /* the heap keeps only so much */
    free(bill);
}

bool quota_is_the_payers(const void *memory)
{
    return memory && quota_payer && ((const struct bill *)memory)[-1].job == quota_payer->id;
}
