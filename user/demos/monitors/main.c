/* Who runs after a signal, in each kind of monitor. */
#include <string.h>

#include "scenario.h"

int tokens;

static struct cast cast;
static il_handle waiter_waiting, signaller_inside, newcomer_done;
static char order[16]; /* protected by the monitor under test, like the rest */
static int entries;
static bool stolen;

void waiter_waits(void)
{
    narrate("finds no token, and waits");
    il_semaphore_up(waiter_waiting);
}

void waiter_wakes(void)
{
    order[entries++] = 'W';
    narrate("wakes up: the token is %s", tokens ? "there" : "gone");
}

void waiter_takes_token(void)
{
    require(tokens-- > 0, "the waiter took a token that was not there");
    narrate("takes the token");
}

void signaller_brings_token(void)
{
    il_semaphore_up(signaller_inside);
    let_others_block(); /* the newcomer is now at the entrance */
    tokens++;
    narrate("brings a token, and signals");
}

void signaller_goes_on(void)
{
    order[entries++] = 'S';
    narrate("goes on after its signal");
}

void newcomer_looks(void)
{
    order[entries++] = 'N';
    narrate("comes in, and %s", tokens ? "takes the token" : "finds no token");
    stolen = tokens > 0;
    tokens = 0;
}

static void waiter(int unused)
{
    (void)unused;
    cast.waiter();
}

static void signaller(int unused)
{
    (void)unused;
    il_semaphore_down(waiter_waiting);
    cast.signaller();
    il_semaphore_down(newcomer_done);
    if (stolen)
        cast.signaller();
}

static void newcomer(int unused)
{
    (void)unused;
    il_semaphore_down(signaller_inside);
    narrate("comes to the entrance");
    cast.newcomer();
    let_others_block();
    il_semaphore_up(newcomer_done);
}

void play(struct cast chosen)
{
    cast = chosen;
    waiter_waiting = must(il_semaphore_create("waiter_waiting", 0));
    signaller_inside = must(il_semaphore_create("signaller_inside", 0));
    newcomer_done = must(il_semaphore_create("newcomer_done", 0));
    start_worker("waiter", waiter, UNNUMBERED);
    start_worker("signaller", signaller, UNNUMBERED);
    start_worker("newcomer", newcomer, UNNUMBERED);
    join_workers();

    /* Under `explore` the newcomer may come late, so only the first place is certain. */
    int length = il_exploring() ? 1 : (int)strlen(cast.promised);
    require(strncmp(order, cast.promised, length) == 0, "the order was %s, and should begin %s",
            order, cast.promised);
    held("the order after the signal was %.*s, and the waiter %s", length, order,
         stolen ? "had to wait again" : "found its token");
}

static const struct variant variants[] = {
    {"hoare", hoare, RIGHT, "the waiter at once, then the signaller", 0},
    {"brinch-hansen", brinch_hansen, RIGHT, "the signaller must leave; then the waiter", 0},
    {"mesa", mesa, RIGHT, "the signaller goes on; the waiter queues again", 0},
    {"java", java, RIGHT, "as Mesa, with one queue and a lock that nests", 0},
    {"starve", starve, WRONG, "notifyAll sends one waiter to the back for ever", 0},
    {0},
};

int main(int argc, char **argv)
{
    static const struct demo demo = {
        .shows = "After a signal, Waiter, Signaller and Newcomer all want to be inside.",
        .variants = variants,
    };
    return demo_main(&demo, argc, argv);
}
