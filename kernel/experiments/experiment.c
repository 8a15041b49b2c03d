#include "experiments/experiment.h"

#include "arch/boot_info.h"
#include "arch/log.h"
#include "lib/bytes.h"

enum { RANDOM_ROUNDS = 500 };

static bool has_disturbed, is_wrong;

void disturb_then(const struct sweep *sweep, void (*last_trial)(void), const char *promise)
{
    has_disturbed = true;
    if (sweep->rival && cpu_count < 2) {
        log_printf("this variant needs --cpus 2 or more\n");
        machine_exit(EXIT_USAGE);
    }
    if (boot_setting("sweep", NULL)) {
        unsigned instructions = sweep_all(sweep);
        last_trial();
        print("verdict: ok: disturbed at each of %u instructions, %s\n", instructions, promise);
        return;
    }
    uint64_t random = 0;
    boot_setting("seed", &random);
    unsigned length = sweep_once(sweep, UINT32_MAX);
    unsigned rounds = is_wrong ? 100 * length : RANDOM_ROUNDS; /* until the fault has shown */
    for (unsigned round = 0; round < rounds; round++) {
        random = random * 6364136223846793005 + 1442695040888963407;
        sweep_once(sweep, (random >> 33) % length);
    }
    last_trial();
    print("verdict: ok: disturbed at random %u times, %s\n", rounds, promise);
}

static void no_trial(void)
{
}

void disturb(const struct sweep *sweep, const char *promise)
{
    disturb_then(sweep, no_trial, promise);
}

static void describe(void (*say)(const char *, ...), const char *name, const char *shows,
                     const struct variant *variants)
{
    say("usage: interlock kernel [--sweep] %s [VARIANT]\n%s\n", name, shows);
    say("Variants (the first is the default; * is wrong on purpose):\n");
    for (const struct variant *each = variants; each->name; each++)
        say(" %c %-15s %s\n", each->kind == WRONG ? '*' : ' ', each->name, each->idea);
}

int experiment_main(const char *shows, const struct variant *variants, int argc, char **argv)
{
    if (argc == 2 && (strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0)) {
        describe(print, argv[0], shows, variants);
        return 0;
    }
    const struct variant *chosen = variants;
    while (argc > 1 && chosen->name && strcmp(chosen->name, argv[1]) != 0)
        chosen++;
    if (!chosen->name || argc > 2) {
        log_printf("%s: there is no variant or option '%s'\n", argv[0], argv[chosen->name ? 2 : 1]);
        describe(log_printf, argv[0], shows, variants);
        return EXIT_USAGE;
    }

    print("%s %s: %s\n", argv[0], chosen->name, chosen->idea);
    is_wrong = chosen->kind == WRONG;
    chosen->run();
    if (!has_disturbed && boot_setting("sweep", NULL))
        log_printf("%s only measures, so there was nothing to sweep\n", argv[0]);
    if (is_wrong)
        print("This variant is wrong all the same: its fault did not show in this run.\n");
    return 0;
}
