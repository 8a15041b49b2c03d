#include "job.h"

#include <string.h>

#include "arena.h"
#include "link.h"
#include "tell.h"

/* Each page makes fork slower, so a search begins with few. */
enum { LEAST_MEMORY = 256 << 10 };

il_handle handed[IL_SPAWN_HANDLES] PER_PROCESS = {IL_STDIN,      IL_STDOUT,  IL_STDERR, IL_NAMES,
                                                  SHARED_RECORD, JOB_MEMORY, JOB_ROLL,  JOB_FILES};

static char *memory;
static size_t size, most;

static char *mapped(long address)
{
    if (address < 0)
        give_up("there is too little memory");
    return (char *)address;
}

static void share_variables(void)
{
    mapped(il_shared_map_over(handed[JOB_MEMORY], (void *)__data_start, __own_data - __data_start));
    __atomic_signal_fence(__ATOMIC_SEQ_CST);
}

void job_begin(unsigned doublings)
{
    struct il_system_info system;
    REAL(il_system_info)(&system);
    most = system.total_frames / 8 * IL_PAGE_SIZE;
    for (size = LEAST_MEMORY; doublings > 0 && job_memory_can_grow(); doublings--)
        size *= 2;
    memory = mapped(REAL(il_shared_map_part)(handed[JOB_MEMORY], 0, size));

    size_t variables = __own_data - __data_start;
    arena_share(memory + variables, size - variables, job_memory_can_grow());
    __atomic_signal_fence(__ATOMIC_SEQ_CST);
    REAL(memcpy)(memory, __data_start, __checker_end - __data_start);
    share_variables();
}

bool job_memory_can_grow(void)
{
    return 2 * size <= most;
}

/* Shared memory gets its addresses in order, and this is the second in every process. */
void job_join(void)
{
    share_variables();
    if (mapped(REAL(il_shared_map_part)(handed[JOB_MEMORY], 0, size)) != memory)
        give_up("the job's memory has come to another address");
}

size_t job_offset_of(const void *address)
{
    return (const char *)address - memory;
}
