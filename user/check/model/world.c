#include "world.h"

#include "../../libc/stdio/stream.h"
#include "../base/hash.h"
#include "choose.h"
#include "progress.h"
#include "schedule.h"

enum { WORLDS = 1 << 20, PROCESS_IDS = 32767, FIRST_ID_IN_JOB = 100 };
#define YEAR_2025 (1735689600 * (int64_t)IL_SECOND)

__thread bool is_outside;

static uint32_t world;
static bool was_asked, has_seeded;
static size_t printed;

void world_begin(void)
{
    world = choose_way(LIBERTY_seed, guidance.strategy && !world_is_worth_varying() ? 1 : WORLDS);
    il_startup.process_id = 1;
    il_startup.cpu_count = rules->cpus;
    il_startup.epoch = YEAR_2025;
    if (world)
        il_startup.epoch += (int64_t)(world * IL_SECOND + mix(world, 0) % IL_SECOND);
}

/* To the POSIX server, process 1 is the parent of orphans. */
int world_process_id(void)
{
    return (rules->is_job ? FIRST_ID_IN_JOB : 1) + (int)(world % PROCESS_IDS);
}

void world_is_asked(uintptr_t site)
{
    was_asked = true;
    if (site)
        assume(ASSUMES_clock, site);
}

/* Only the first seed after a look at the world is compared: a generator's later states follow
 * from it. */
void world_seeds(uint64_t seed)
{
    if (!scheduled || !was_asked || has_seeded)
        return;
    has_seeded = true;
    if (!known->first_seed)
        known->first_seed = mix(seed, 0) | 1;
    known->reseedings += world != 0;
    known->seed_varies |= world != 0 && known->first_seed != (mix(seed, 0) | 1);
}

static void keep_output(char byte)
{
    outcome->output = mix(outcome->output, byte);
    if (outcome->output_size < OUTPUT_LIMIT)
        kept_output[outcome->output_size] = byte;
    outcome->output_size++;
}

size_t world_printed(void)
{
    return printed + (stdout->end - stdout->start);
}

long world_output(il_handle stream, const void *data, size_t size)
{
    if (scheduled) {
        add_work(size);
        progress_of_its_own();
        for (size_t i = 0; i < size && known->points & IF_OUTPUT && stream == IL_STDOUT; i++)
            keep_output(((const char *)data)[i]);
    }
    if (!is_live)
        return (long)size;
    printed += stream == IL_STDOUT ? size : 0;
    is_outside = true;
    long result = REAL(il_stream_write)(stream, data, size);
    is_outside = false;
    return result;
}

static void read_more(il_handle stream)
{
    if (kept_input->size == INPUT_LIMIT)
        refuse("reads more than 64 KiB of input");
    is_outside = outcome->is_reading = true;
    long count = REAL(il_stream_read)(stream, kept_input->bytes + kept_input->size,
                                      INPUT_LIMIT - kept_input->size, IL_FOREVER);
    is_outside = outcome->is_reading = false;
    kept_input->has_ended = count <= 0;
    kept_input->size += count > 0 ? count : 0;
}

/* By lines, however the input arrived. */
long world_input(il_handle stream, void *data, size_t size)
{
    static uint32_t position;
    assume(ASSUMES_input, self->next.site);
    if (position == kept_input->size && !kept_input->has_ended)
        read_more(stream);
    size_t count = 0;
    while (count < size && position < kept_input->size)
        if ((((char *)data)[count++] = kept_input->bytes[position++]) == '\n')
            break;
    hidden_state += count;
    progress_change();
    return (long)count;
}
