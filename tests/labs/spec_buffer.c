/* The specification of the bounded buffer; its scope is the number of slots. An insertion has a
 * free slot and its side to itself, and so has a removal an item. While nobody is inside, nobody
 * waits for what is there. */
#include "../../user/demos/producer-consumer/buffer.h"
#include "troupe.h"

#ifndef SOLUTION
#define SOLUTION with_semaphores
#endif

enum { PUT, TAKE, FINISH, FILL, DRAIN, SETTLE };
enum { HELPER = 6 }; /* G, who never has to wait */

static const char *const names[] = {"A", "B", "C", "D", "E", "F", "G", NULL};
static const struct operation_kind kinds[] = {
    [PUT] = {6, "%s calls put%s", {names, haste_names}},
    [TAKE] = {6, "%s calls take%s", {names, haste_names}},
    [FINISH] = {20, "%s finishes its insert_item or remove_item%s", {names, haste_names}},
    [FILL] = {1, "G puts until the buffer is full", {NULL}},
    [DRAIN] = {1, "G takes until the buffer is empty", {NULL}},
    [SETTLE] = {1, "everybody runs", {NULL}},
};

int slots;
struct traffic traffic = {.producers = HELPER + 1, .consumers = HELPER + 1, .rounds = 1000000};

static void (*put_item)(int item);
static int (*take_item)(void);
static const struct member *inserter, *remover;
static int filled, items_made;
static _Thread_local int my_item;

void insert_item(int item)
{
    expect(!inserter, "%s and %s are both in insert_item", inserter->name, me->name);
    expect(filled < slots, "%s inserts into a full buffer, and overwrote an item", me->name);
    expect(item == my_item, "%s inserts %d, expected the item of its call, %d", me->name, item,
           my_item);
    inserter = me;
    stay_inside();
    inserter = NULL;
    filled++;
}

int remove_item(void)
{
    expect(!remover, "%s and %s are both in remove_item", remover->name, me->name);
    expect(filled > 0, "%s removes an item, though the buffer was empty", me->name);
    remover = me;
    stay_inside();
    remover = NULL;
    filled--;
    return my_item = items_made++;
}

static void put_one(void)
{
    put_item(my_item = items_made++);
}

static void take_one(void)
{
    int item = take_item();
    expect(item == my_item, "%s's take gives %d, expected what it removed, %d", me->name, item,
           my_item);
}

static bool allows(struct operation it)
{
    int who = it.arguments[0];
    if (it.kind == FINISH || it.kind == SETTLE)
        return it.kind == SETTLE ? !is_settled : members[who].state == IS_INSIDE;
    if (it.kind == FILL || it.kind == DRAIN)
        return is_quiet() && !first_who(WAITS);
    bool need_not_wait =
        is_quiet() && it.arguments[1] != HASTY && filled != (it.kind == PUT ? slots : 0);
    return members[who].state == AWAY && (who != HELPER || need_not_wait);
}

static bool winds_down(struct operation *next)
{
    if (!is_settled)
        *next = (struct operation){.kind = SETTLE};
    else if (first_who(IS_INSIDE))
        *next = (struct operation){FINISH, {first_who(IS_INSIDE) - members}};
    else if (first_who(WAITS))
        *next = (struct operation){first_who(WAITS)->visit == put_one ? TAKE : PUT, {HELPER}};
    else
        *next = (struct operation){.kind = DRAIN};
    return next->kind != DRAIN || filled > 0;
}

static void compare(void)
{
    for (const struct member *each = members; is_quiet() && each <= &members[HELPER]; each++) {
        bool puts = each->visit == put_one;
        expect(each->state != WAITS || filled == (puts ? slots : 0),
               "%s waits in %s, though %d of %d slots are full", each->name, puts ? "put" : "take",
               filled, slots);
    }
}

static void perform(struct operation it)
{
    if (it.kind == PUT || it.kind == TAKE)
        return begin_visit(&members[it.arguments[0]], it.kind == PUT ? put_one : take_one,
                           it.arguments[1]);
    if (it.kind == FINISH)
        return finish_visit(&members[it.arguments[0]], it.arguments[1]);
    if (it.kind == SETTLE)
        return settle();
    while (filled != (it.kind == FILL ? slots : 0)) {
        begin_visit(&members[HELPER], it.kind == FILL ? put_one : take_one, 0);
        compare();
        finish_visit(&members[HELPER], 0);
        compare();
    }
}

/* The helper makes what a waiter needs, and somebody else comes for it before the waiter has run.
 */
static void overtake_again_and_again(uint8_t call)
{
    uint8_t other_call = call == PUT ? TAKE : PUT;
    play((struct operation){.kind = call == PUT ? FILL : DRAIN});
    play((struct operation){call, {0}});
    for (int i = 1; i <= MANY_TIMES; i++) {
        note_trial("when newcomers have tried %d times to overtake a waiting %s", i,
                   call == PUT ? "put" : "take");
        play((struct operation){other_call, {HELPER}});
        play((struct operation){FINISH, {HELPER, HASTY}});
        play((struct operation){call, {first_who(AWAY) - members}});
        while (first_who(IS_INSIDE))
            play((struct operation){FINISH, {first_who(IS_INSIDE) - members}});
    }
    play((struct operation){call, {first_who(AWAY) - members}});
    wind_down_slowly();
}

void run_buffer(void (*put)(int item), int (*take)(void))
{
    struct spec spec = {kinds, COUNT(kinds), slots > 9 ? 40 : 300, 30, reset, allows, winds_down};
    put_item = put;
    take_item = take;
    for (int i = 0; i <= HELPER; i++)
        add_member(names[i]);
    spec_begin(&spec, command[3]);
    for (struct operation next; spec_next(&next);) {
        perform(next);
        compare();
    }
    if (draws_operations() && slots == 1) {
        overtake_again_and_again(TAKE);
        overtake_again_and_again(PUT);
    }
    if (draws_operations() && slots == 2) {
        for (int i = 0; i < HELPER; i++)
            play((struct operation){i < HELPER / 2 ? PUT : TAKE, {i}});
        wind_down_slowly();
    }
    pass();
}

int main(int argc, char **argv)
{
    read_command(argc, argv);
    slots = atoi(argv[1]);
    SOLUTION();
    fail("run_buffer was not called");
}
