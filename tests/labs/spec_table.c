/* The specification of the dining philosophers; its scope is the number of seats, with a + to ask
 * for more than safety. Neighbours never eat together, and if anybody is hungry, somebody eats.
 * With a +, one who alone is hungry does not wait for those who eat elsewhere. */
#include "../../user/demos/philosophers/table.h"
#include "troupe.h"

enum { HUNGRY, FINISH, SETTLE };
enum { MOST_GUESTS = 7 };

static const char *names[MOST_GUESTS + 1];
static const struct operation_kind kinds[] = {
    [HUNGRY] = {10, "%s calls take_forks%s", {names, haste_names}},
    [FINISH] = {10, "%s has eaten, and calls put_forks%s", {names, haste_names}},
    [SETTLE] = {1, "everybody runs", {NULL}},
};

int seats, rounds = 1000000, greedy;

static void (*take)(int i), (*put)(int i);
static bool wants_concurrency;

/* At a large table, the guests sit at both ends of the numbers, and in their middle. Further ones,
 * who come only to fill the table, take the even seats that are left. */
static int seat_of(const struct member *member)
{
    int guest = (int)(member - members), even = 2 * (guest - MOST_GUESTS) + 4;
    if (guest >= MOST_GUESTS)
        return even < seats / 2 ? even : even + 2;
    if (seats <= MOST_GUESTS || guest < 3)
        return guest;
    return guest < 5 ? seats / 2 + guest - 4 : seats + guest - MOST_GUESTS;
}

static bool are_neighbours(const struct member *one, const struct member *other)
{
    return seat_of(one) == LEFT_OF(seat_of(other)) || seat_of(one) == RIGHT_OF(seat_of(other));
}

static void have_meal(void)
{
    take(seat_of(me));
    for (const struct member *other = members; other < members + member_count; other++)
        expect(other->state != IS_INSIDE || !are_neighbours(me, other),
               "neighbours eat together: %s and %s", other->name, me->name);
    stay_inside();
    put(seat_of(me));
}

static int count_who(unsigned state)
{
    int count = 0;
    for (int i = 0; i < member_count; i++)
        count += members[i].state == state;
    return count;
}

static bool allows(struct operation it)
{
    if (it.kind == SETTLE)
        return !is_settled;
    return members[it.arguments[0]].state == (it.kind == HUNGRY ? AWAY : IS_INSIDE);
}

static bool winds_down(struct operation *next)
{
    const struct member *eater = first_who(IS_INSIDE);
    *next =
        eater ? (struct operation){FINISH, {eater - members}} : (struct operation){.kind = SETTLE};
    return eater || !is_settled;
}

static void compare(void)
{
    const struct member *hungry = first_who(WAITS), *eater = first_who(IS_INSIDE);
    expect(!is_quiet() || !hungry, "deadlock: %s waits for forks, and nobody eats", hungry->name);
    if (!wants_concurrency || !is_settled || count_who(WAITS) != 1 || first_who(LEAVES))
        return;
    for (const struct member *other = members; other < members + member_count; other++)
        if (other->state == IS_INSIDE && are_neighbours(hungry, other))
            return;
    fail("%s waits while %d eat, such as %s, and shares no fork with any of them", hungry->name,
         count_who(IS_INSIDE), eater->name);
}

static void perform(struct operation it)
{
    if (it.kind == HUNGRY)
        begin_visit(&members[it.arguments[0]], have_meal, it.arguments[1]);
    else if (it.kind == FINISH)
        finish_visit(&members[it.arguments[0]], it.arguments[1]);
    else
        settle();
}

static void add_guest(void)
{
    char name[IL_NAME_SIZE];
    snprintf(name, sizeof name, "philosopher %d", seat_of(&members[member_count]));
    add_member(name);
}

/* Whenever one neighbour of philosopher 1 gets up, the other comes before 1 has run. */
static void overtake_again_and_again(void)
{
    play((struct operation){HUNGRY, {0}});
    play((struct operation){HUNGRY, {1}});
    for (int i = 1; i <= MANY_TIMES && members[1].state == WAITS; i++) {
        note_trial("when its neighbours have tried %d times to overtake philosopher 1", i);
        play((struct operation){FINISH, {first_who(IS_INSIDE) - members, HASTY}});
        uint8_t rival = members[0].state == AWAY ? 0 : 2;
        play((struct operation){members[rival].state == AWAY ? HUNGRY : SETTLE, {rival}});
    }
    for (int i = 0; i < member_count; i++)
        if (members[i].state == AWAY)
            play((struct operation){HUNGRY, {i}});
    wind_down_slowly();
}

static void fill_the_table(void)
{
    while (seat_of(&members[member_count]) < seats - 2)
        add_guest();
    note_trial("when everybody on an even seat comes to eat");
    for (int i = 0; i < member_count; i++)
        if (seat_of(&members[i]) % 2 == 0)
            play((struct operation){HUNGRY, {i}});
}

void dine(void (*take_forks)(int i), void (*put_forks)(int i))
{
    static const struct spec spec = {kinds, COUNT(kinds), 300, 30, reset, allows, winds_down};
    take = take_forks;
    put = put_forks;
    for (int i = 0; i < seats && i < MOST_GUESTS; i++) {
        add_guest();
        names[i] = members[i].name;
    }
    spec_begin(&spec, command[3]);
    for (struct operation next; spec_next(&next);) {
        perform(next);
        compare();
    }
    if (draws_operations() && seats == 5)
        overtake_again_and_again();
    if (draws_operations() && seats == SEAT_LIMIT)
        fill_the_table();
    pass();
}

void create_semaphores(il_handle semaphores[], const char *name, unsigned value)
{
    for (int i = 0; i < seats; i++)
        semaphores[i] = il_semaphore_create(name, value);
}

void has_one_fork(int i, int fork)
{
    (void)i;
    (void)fork;
}

void gave_up(int i)
{
    (void)i;
}

int main(int argc, char **argv)
{
    read_command(argc, argv);
    seats = atoi(argv[1]);
    wants_concurrency = strchr(argv[1], '+');
    with_states();
    fail("dine was not called");
}
