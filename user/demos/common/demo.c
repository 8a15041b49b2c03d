/* A demo's life: read the command line, run the variant, perhaps in several processes. */
#include <stdlib.h>
#include <string.h>

#include "options.h"
#include "work.h"

static const char peer_prefix[] = "--peer=";
static int argument_count;
static char **arguments;

int demo_main(const struct demo *demo, int argc, char **argv)
{
    if (argc > 1 && strncmp(argv[argc - 1], peer_prefix, strlen(peer_prefix)) == 0)
        common.peer = (int)strtol(argv[--argc] + strlen(peer_prefix), NULL, 10);
    argument_count = argc;
    arguments = argv;

    const struct variant *variant = options_read(demo, argc, argv);
    bool wrong = variant && variant->kind == WRONG;
    workers_begin();
    arrange_begin();
    if (demo->draw && !il_exploring())
        work_begin();
    if (wrong) {
        arrange_every_step();
        common.verbose = true; /* the end of the story is the point */
    }
    narration_begin(demo->draw);
    if (variant && !common.peer && !il_exploring())
        report("%s %s: %s", il_startup.program, variant->name, variant->idea);

    (variant ? variant->run : demo->run)();

    if (wrong)
        report("This variant is wrong all the same: its fault did not show in this run.");
    return 0;
}

void cannot_be_explored(const char *reason)
{
    if (!il_exploring())
        return;
    fprintf(stderr, "%s: this cannot be explored, as %s. `interlock run` shows it every time.\n",
            il_startup.program, reason);
    exit(2);
}

il_handle start_peer(int number, const il_handle *handles, size_t count)
{
    char last[32];
    const char *argv[argument_count + 2];
    snprintf(last, sizeof last, "%s%d", peer_prefix, number);
    for (int i = 0; i < argument_count; i++)
        argv[i] = arguments[i];
    argv[argument_count] = last;
    argv[argument_count + 1] = NULL;
    return must(il_spawn(il_startup.program, argv, handles, count));
}

int peer_number(void)
{
    return common.peer;
}

long succeeded(long result, const char *call)
{
    if (result >= 0)
        return result;
    fprintf(stderr, "%s: %s: %s\n", il_startup.program, call, il_status_text(result));
    exit(IL_EXIT_FAILURE);
}

void keep_greatest(atomic_int *greatest, int value)
{
    int seen = peek(greatest);
    while (seen < value && !atomic_compare_exchange_weak_explicit(
                               greatest, &seen, value, memory_order_relaxed, memory_order_relaxed))
        continue;
}
