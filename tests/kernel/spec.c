#include "spec.h"

#include <stddef.h>

enum { HISTORY_LIMIT = 400, KIND_LIMIT = 36, TRIES = 60 };

static const char digits[] = "0123456789abcdefghijklmnopqrstuvwxyz";

static const struct spec *the_spec;
static const char *unread; /* of the word that is being repeated, or NULL */
static struct operation history[HISTORY_LIMIT];
static unsigned history_length, sequences_begun, still_to_draw;
static uint64_t random_state;

/* ---- Drawing ---- */

/* Each sequence favours some kinds and leaves out some names. A few threads that do a few things to
 * a few objects meet in ways that an even mix would take very long to reach. */
static unsigned weights[KIND_LIMIT], total_weight;
static uint64_t taste;

static uint64_t scramble(uint64_t number)
{
    number = (number ^ number >> 31) * 0x9e3779b97f4a7c15;
    return (number ^ number >> 29) * 0xd6e8feb86659fd93 >> 20;
}

static unsigned draw_below(unsigned limit)
{
    return scramble(++random_state) % limit;
}

static unsigned count_names(const char *const *names)
{
    unsigned count = 0;
    while (names && names[count])
        count++;
    return count;
}

static bool is_left_out(const char *name)
{
    uint64_t hash = taste;
    while (*name)
        hash = hash * 31 + (unsigned char)*name++;
    return scramble(hash) % 3 == 0;
}

static void begin_sequence(void)
{
    random_state = (uint64_t)++sequences_begun << 32;
    unsigned grown = 3 + 8 * sequences_begun * the_spec->longest / the_spec->sequences;
    still_to_draw = grown < the_spec->longest ? grown : the_spec->longest;
    taste = draw_below(UINT32_MAX);
    total_weight = 0;
    for (unsigned kind = 0; kind < the_spec->kind_count; kind++)
        total_weight += weights[kind] = the_spec->kinds[kind].weight << 2 * draw_below(3);
    history_length = 0;
    the_spec->reset();
}

static struct operation draw_any(bool is_choosy)
{
    struct operation it = {0};
    for (unsigned lot = draw_below(total_weight); lot >= weights[it.kind]; it.kind++)
        lot -= weights[it.kind];
    for (unsigned i = 0; i < SPEC_ARGUMENTS; i++) {
        const char *const *names = the_spec->kinds[it.kind].names[i];
        unsigned count = count_names(names);
        for (unsigned tries = is_choosy ? 4 : 1; count > 0 && tries > 0; tries--) {
            it.arguments[i] = draw_below(count);
            if (!is_left_out(names[it.arguments[i]]))
                break;
        }
    }
    return it;
}

static bool draw(struct operation *next)
{
    for (unsigned tries = 0; still_to_draw > 0 && tries < 4 * TRIES; tries++) {
        *next = draw_any(tries < TRIES);
        if (the_spec->allows(*next)) {
            still_to_draw--;
            return true;
        }
    }
    still_to_draw = 0;
    return the_spec->winds_down(next);
}

/* ---- Words: a digit for the kind and for each argument, and a dot between operations ---- */

static uint8_t read_digit(void)
{
    uint8_t value = 0;
    while (digits[value] && digits[value] != *unread)
        value++;
    unread += *unread != '\0' && *unread != '.';
    return value;
}

static bool read_operation(struct operation *next)
{
    *next = (struct operation){.kind = read_digit()};
    bool is_known = next->kind < the_spec->kind_count;
    for (unsigned i = 0; is_known && i < SPEC_ARGUMENTS; i++) {
        unsigned count = count_names(the_spec->kinds[next->kind].names[i]);
        next->arguments[i] = count ? read_digit() : 0;
        is_known = !count || next->arguments[i] < count;
    }
    while (*unread && *unread++ != '.')
        continue;
    return is_known;
}

/* For gdb's `il approach`. */
static __attribute__((noinline)) void before_last_operation(void)
{
    __asm__ volatile("");
}

static bool repeat(struct operation *next)
{
    while (*unread) {
        if (read_operation(next) && the_spec->allows(*next)) {
            if (!*unread)
                before_last_operation();
            return true;
        }
    }
    return false;
}

/* ---- The interface ---- */

void spec_begin(const struct spec *spec, const char *word)
{
    the_spec = spec;
    unread = word;
    spec_will_begin();
    begin_sequence();
}

bool spec_next(struct operation *next)
{
    spec_will_operate();
    while (!(unread ? repeat(next) : draw(next))) {
        if (unread || sequences_begun == the_spec->sequences) {
            history_length = 0; /* what fails from here on is no fault of theirs */
            return false;
        }
        begin_sequence();
    }
    if (history_length < HISTORY_LIMIT)
        history[history_length++] = *next;
    return true;
}

void spec_explain(void (*say)(const char *format, ...))
{
    if (history_length == 0)
        return;
    for (unsigned n = 0; n < history_length; n++) {
        const struct operation_kind *kind = &the_spec->kinds[history[n].kind];
        const char *names[SPEC_ARGUMENTS] = {NULL};
        for (unsigned i = 0; i < SPEC_ARGUMENTS && kind->names[i]; i++)
            names[i] = kind->names[i][history[n].arguments[i]];
        say("%4u. ", n + 1);
        say(kind->text, names[0], names[1], names[2], names[3]);
        say("\n");
    }
    say("operations: ");
    for (unsigned n = 0; n < history_length; n++) {
        say("%s%c", n ? "." : "", digits[history[n].kind]);
        for (unsigned i = 0; i < SPEC_ARGUMENTS && the_spec->kinds[history[n].kind].names[i]; i++)
            say("%c", digits[history[n].arguments[i]]);
    }
    say("\n");
}
