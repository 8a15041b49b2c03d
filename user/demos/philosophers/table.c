/* The philosophers' lives, and the checks on them, which know nothing of forks or semaphores. */
#include "table.h"

enum { GREEDY_MEALS = 12 };
enum activity { THINKS, HUNGRY, EATS };

int seats = 5, rounds = 2, greedy;

static void (*take)(int i), (*put)(int i);
static _Atomic enum activity activity[SEAT_LIMIT];
static atomic_int fork_users[SEAT_LIMIT], meals[SEAT_LIMIT], failures[SEAT_LIMIT];
static atomic_int eating, most_eating, most_overtaken;

static void eat(int i)
{
    require(tally(&fork_users[i], 1) == 0, "neighbours %d and %d eat together", LEFT_OF(i), i);
    require(tally(&fork_users[RIGHT_OF(i)], 1) == 0, "neighbours %d and %d eat together", i,
            RIGHT_OF(i));
    poke(&activity[i], EATS);
    tally(&meals[i], 1);
    keep_greatest(&most_eating, tally(&eating, 1) + 1);
    narrate("eats");
    let_others_step();
    poke(&activity[i], THINKS);
    narrate("has had enough, and thinks");
    tally(&eating, -1);
    tally(&fork_users[i], -1);
    tally(&fork_users[RIGHT_OF(i)], -1);
}

static int meals_beside(int i)
{
    return il_exploring() ? 0 : peek(&meals[LEFT_OF(i)]) + peek(&meals[RIGHT_OF(i)]);
}

static void have_meal(int i)
{
    int before = meals_beside(i);
    poke(&activity[i], HUNGRY);
    wait_begins();
    take(i);
    wait_ends();
    keep_greatest(&most_overtaken, meals_beside(i) - before);
    eat(i);
    put(i);
}

static void philosopher(int i)
{
    for (int round = 0; round < rounds; round++) {
        have_meal(i);
        dawdle();
    }
}

static void glutton(int i)
{
    for (int round = 0; round < GREEDY_MEALS; round++)
        have_meal(i);
}

/* 0 and 2 never think, and each sits down again before the other gets up. Then 1 gets hungry. */
static void dine_between_gluttons(void)
{
    cannot_be_explored("starvation shows in a measured wait, not in a single step");
    arrange_every_step();
    seats = seats < 4 ? 4 : seats;
    start_worker("philosopher", glutton, 0);
    start_worker("philosopher", glutton, 2);
    let_others_step();
    struct worker *victim = start_worker("philosopher", have_meal, 1);
    join_workers();
    summarize_workers("meals");
    require(peek(&most_overtaken) < GREEDY_MEALS,
            "starvation: philosopher 1 waited %.1f ms, while its neighbours began %d meals",
            milliseconds(victim->longest_wait), peek(&most_overtaken));
}

void dine(void (*take_forks)(int i), void (*put_forks)(int i))
{
    take = take_forks;
    put = put_forks;
    if (greedy) {
        dine_between_gluttons();
    } else {
        start_workers("philosopher", philosopher, seats);
        join_workers();
        summarize_workers("meals");
    }
    int total = 0;
    for (int i = 0; i < seats; i++)
        total += peek(&meals[i]);
    report("  greatest concurrency: %d eating; most meals by neighbours during one wait: %d",
           peek(&most_eating), peek(&most_overtaken));
    held("%d meals, and no two neighbours ever ate together", total);
}

void create_semaphores(il_handle semaphores[], const char *name, unsigned value)
{
    for (int i = 0; i < SEAT_LIMIT && (i < seats || greedy); i++) {
        char numbered[IL_NAME_SIZE];
        snprintf(numbered, sizeof numbered, "%s %d", name, i);
        semaphores[i] = must(il_semaphore_create(numbered, value));
    }
}

void has_one_fork(int i, int fork)
{
    narrate("takes fork %d, on the %s", fork, fork == i ? "left" : "right");
    let_others_step();
}

void gave_up(int i)
{
    int limit = il_exploring() ? 2 : 4;
    narrate("finds the other fork taken, and gives way");
    tally(&failures[i], 1);
    bool livelock = true;
    for (int other = 0; other < seats; other++)
        livelock &= peek(&failures[other]) >= limit && peek(&meals[other]) == 0;
    require(!livelock, "livelock: everybody has given way %d times, and nobody has eaten", limit);
    let_others_step();
}

static void draw_side(int first, int count, int direction, int width)
{
    static const char *const words[] = {"thinks", "hungry", "EATS"};
    static const char *const looks[] = {"", "\033[1m", "\033[7m"};
    fputs("   ", stdout);
    for (int n = 0; n < count; n++) {
        int i = first + n * direction;
        enum activity now = peek(&activity[i]);
        char label[24];
        snprintf(label, sizeof label, "%d %s", i, words[now]);
        printf("%s%-*.*s\033[m ", looks[now], width - 1, width - 1, width > 7 ? label : words[now]);
    }
    putchar('\n');
}

static void draw_edge(char corner, char filling, int length)
{
    printf(" %c", corner);
    for (int i = 0; i < length; i++)
        putchar(filling);
    printf("%c\n", corner);
}

void draw_table(void)
{
    int top = (seats + 1) / 2, width = top <= 6 ? 12 : 74 / top;
    printf("The table, seated clockwise: %d eating\n\n", peek(&eating));
    draw_side(0, top, 1, width);
    draw_edge('+', '-', top * width);
    draw_edge('|', ' ', top * width);
    draw_edge('+', '-', top * width);
    draw_side(seats - 1, seats - top, -1, width);
}
