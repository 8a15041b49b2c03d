/* What every demo shares: its command line, its narration and its verdict. */
#pragma once

#include <interlock.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>

#include "arrange.h"
#include "workers.h"

#define PRINTS __attribute__((format(printf, 1, 2)))
#define LENGTH(array) ((int)(sizeof(array) / sizeof((array)[0])))

/* Checks keep their books with these: atomic, so that they are exact, and relaxed, so that they
 * lend the algorithm under test no ordering that it lacks. */
#define peek(object) atomic_load_explicit(object, memory_order_relaxed)
#define poke(object, value) atomic_store_explicit(object, value, memory_order_relaxed)
#define swap(object, value) atomic_exchange_explicit(object, value, memory_order_relaxed)
#define tally(object, amount) atomic_fetch_add_explicit(object, amount, memory_order_relaxed)
void keep_greatest(atomic_int *greatest, int value);

/* ---- The command line: NAME [VARIANT] [OPTIONS] ---- */

struct variant {
    const char *name;
    void (*run)(void);
    enum { RIGHT, WRONG } kind;
    const char *idea;
    const char *defaults; /* options that it starts from, or NULL */
};

struct setting {
    char letter;
    const char *name;
    int *value;
    int least, most; /* both 0: a switch, which takes no number */
    const char *meaning;
};

struct demo {
    const char *shows;
    const struct variant *variants; /* the default comes first; ends with {0} */
    void (*run)(void);              /* for a demo without variants */
    const struct setting *settings; /* ends with {0}; may be NULL */
    const char *small;              /* options that it starts from under `explore` */

    /* Prints up to 12 lines for --watch; may be NULL. The demos that have it are a newcomer's
     * first, so their threads also get work to be preempted in: see work.h. */
    void (*draw)(void);
};

int demo_main(const struct demo *demo, int argc, char **argv);

/* Under `explore`, ends the program with the reason why a search of schedules does not apply. */
void cannot_be_explored(const char *reason);

/* Starts this program again with the same command line. There, peer_number() gives `number`, and
 * `handles` begin at IL_FIRST_HANDED. In the first process it gives 0. */
il_handle start_peer(int number, const il_handle *handles, size_t count);
int peer_number(void);

/* ---- Output ---- */

/* One line of the story, after the calling thread's name. A long story is cut short. */
PRINTS void narrate(const char *format, ...);

/* One line of results. */
PRINTS void report(const char *format, ...);

/* The verdicts. The second ends the program with status 1. */
PRINTS void held(const char *format, ...);
PRINTS _Noreturn void broken(const char *format, ...);
#define require(condition, ...) ((condition) ? (void)0 : broken(__VA_ARGS__))

/* Gives the result of a system call, unless that is an error, which ends the program. */
#define must(call) succeeded(call, #call)
long succeeded(long result, const char *call);
