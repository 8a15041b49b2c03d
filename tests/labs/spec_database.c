/* The specification of readers and writers. A writer is alone. Somebody waits only while somebody
 * is inside, and a reader only while there is a writer about. In the scope "fair", a reader that
 * finds a writer waiting gets in only after a write. */
#include "../../user/demos/readers-writers/database.h"
#include "troupe.h"

#ifndef SOLUTION
#define SOLUTION readers_first
#endif

enum { COME, FINISH, CROWD, ALL_FINISH, SETTLE };
enum { WRITERS = 3 };

static const char *const names[] = {"writer 0", "writer 1", "writer 2", "reader 0",
                                    "reader 1", "reader 2", "reader 3", NULL};
static const struct operation_kind kinds[] = {
    [COME] = {40, "%s comes%s", {names, haste_names}},
    [FINISH] = {60, "%s finishes with the database%s", {names, haste_names}},
    [CROWD] = {1, "all 32 readers come", {NULL}},
    [ALL_FINISH] = {4, "all who are inside finish", {NULL}},
    [SETTLE] = {4, "everybody runs", {NULL}},
};

int reader_count = THREAD_LIMIT, writer_count = WRITERS, rounds = 1000000, greedy;

static void (*read_once)(void), (*write_once)(void);
static bool wants_fairness, last_was_lone_writer;
static const struct member *must_let_pass[MEMBER_LIMIT]; /* for each reader: a writer, or NULL */

static bool is_writer(const struct member *member)
{
    return member < members + WRITERS;
}

static const struct member *writer_who(unsigned state)
{
    const struct member *first = first_who(state);
    return first && is_writer(first) ? first : NULL;
}

void read_database(void)
{
    const struct member *passed = must_let_pass[me - members];
    expect(!is_writer(me), "%s reads", me->name);
    expect(!writer_who(IS_INSIDE), "%s reads while %s is at work", me->name,
           writer_who(IS_INSIDE)->name);
    expect(!passed, "%s overtakes %s, which was waiting before it came: starvation", me->name,
           passed->name);
    stay_inside();
}

void write_database(void)
{
    expect(is_writer(me), "%s writes", me->name);
    expect(!first_who(IS_INSIDE), "%s writes beside %s", me->name, first_who(IS_INSIDE)->name);
    stay_inside();
    memset(must_let_pass, 0, sizeof must_let_pass);
}

static void come(struct member *member, int haste)
{
    last_was_lone_writer = is_writer(member) && is_quiet();
    must_let_pass[member - members] = wants_fairness && is_settled ? writer_who(WAITS) : NULL;
    begin_visit(member, is_writer(member) ? write_once : read_once, haste);
}

static void all_finish(void)
{
    for (struct member *each = members; each < members + member_count; each++)
        if (each->state == IS_INSIDE)
            finish_visit(each, HASTY);
    settle();
}

static bool allows(struct operation it)
{
    if (it.kind == COME || it.kind == FINISH)
        return members[it.arguments[0]].state == (it.kind == COME ? AWAY : IS_INSIDE);
    return it.kind == SETTLE ? !is_settled : it.kind == CROWD || first_who(IS_INSIDE);
}

/* A lone writer comes last. A lock that was left taken then shows in the sequence that did it. */
static bool winds_down(struct operation *next)
{
    if (!is_settled || first_who(IS_INSIDE))
        *next = (struct operation){.kind = is_settled ? ALL_FINISH : SETTLE};
    else
        *next = (struct operation){.kind = COME};
    return next->kind != COME || !last_was_lone_writer;
}

static void perform(struct operation it)
{
    switch (it.kind) {
    case COME:
        return come(&members[it.arguments[0]], it.arguments[1]);
    case FINISH:
        return finish_visit(&members[it.arguments[0]], it.arguments[1]);
    case ALL_FINISH:
        return all_finish();
    case SETTLE:
        return settle();
    default:
        for (struct member *each = members + WRITERS; each < members + member_count; each++)
            if (each->state == AWAY)
                come(each, 0);
    }
}

static void compare(void)
{
    const struct member *waiter = first_who(WAITS);
    expect(!is_quiet() || !waiter, "deadlock: %s waits, and nobody is inside", waiter->name);
    expect(!is_settled || !waiter || writer_who(WAITS) || writer_who(IS_INSIDE),
           "%s waits for other readers, with no writer about", waiter->name);
}

/* Whenever the database is left, one of two rivals comes before the waiter has run. */
static void overtake_again_and_again(uint8_t waiter, uint8_t first_rival)
{
    play((struct operation){COME, {first_rival}});
    play((struct operation){COME, {waiter}});
    for (int i = 1; i <= MANY_TIMES && members[waiter].state == WAITS; i++) {
        note_trial("when others have tried %d times to overtake %s", i, names[waiter]);
        play((struct operation){FINISH, {first_who(IS_INSIDE) - members, HASTY}});
        uint8_t rival = first_rival + (members[first_rival].state != AWAY);
        play((struct operation){members[rival].state == AWAY ? COME : SETTLE, {rival}});
    }
    for (uint8_t i = 0; names[i]; i++)
        if (members[i].state == AWAY)
            play((struct operation){COME, {i}});
    wind_down_slowly();
}

void run_database(void (*reader)(void), void (*writer)(void))
{
    static const struct spec spec = {kinds, COUNT(kinds), 400, 30, reset, allows, winds_down};
    read_once = reader;
    write_once = writer;
    for (int i = 0; i < WRITERS + reader_count; i++) {
        char name[IL_NAME_SIZE];
        snprintf(name, sizeof name, "%s %d", i < WRITERS ? "writer" : "reader",
                 i < WRITERS ? i : i - WRITERS);
        add_member(name);
    }
    spec_begin(&spec, command[3]);
    for (struct operation next; spec_next(&next);) {
        perform(next);
        compare();
    }
    if (draws_operations()) {
        overtake_again_and_again(0, WRITERS);
        overtake_again_and_again(WRITERS, 1);
        overtake_again_and_again(0, 1);
    }
    pass();
}

int main(int argc, char **argv)
{
    read_command(argc, argv);
    wants_fairness = strcmp(argv[1], "fair") == 0;
    SOLUTION();
    fail("run_database was not called");
}
