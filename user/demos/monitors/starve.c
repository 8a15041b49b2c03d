/* WRONG, if you expect fairness: `while` and `notifyAll` are safe, and every queue here is first
 * come, first served. But a notified waiter joins the entrance at the back. If a rival is always
 * there already, the waiter is woken every time and served never. */
#include <sync/java.h>

#include "scenario.h"

enum { TURNS = 6 };

static struct java_object object;
static bool busy;
static int served, in_vain;
static il_handle cue[2];

static void acquire(void)
{
    java_enter(&object);
    for (int waits = 0; busy; waits++) {
        in_vain += waits > 0;
        narrate(waits ? "is woken, finds it busy again, and waits" : "finds it busy, and waits");
        java_wait(&object);
    }
    busy = true;
    served++;
    narrate("gets the resource");
    java_leave(&object);
}

/* `rival` is cued to reach the entrance just before the notification. */
static void release(il_handle rival)
{
    java_enter(&object);
    il_semaphore_up(rival);
    let_others_block();
    busy = false;
    java_notify_all(&object);
    java_leave(&object);
}

static void rival(int me)
{
    for (int turn = 0; turn < TURNS; turn++) {
        il_semaphore_down(cue[me]);
        acquire();
        let_others_block();
        release(cue[1 - me]);
    }
}

static int overtaken;

static void victim(int unused)
{
    (void)unused;
    wait_begins();
    acquire();
    wait_ends();
    overtaken = served - 2; /* all but the main thread and ourselves */
    release(IL_NO_HANDLE);
}

void starve(void)
{
    cannot_be_explored("starvation shows in a measured wait, not in a single step");
    java_init(&object, "object");
    cue[0] = must(il_semaphore_create("cue 0", 0));
    cue[1] = must(il_semaphore_create("cue 1", 0));
    acquire();
    struct worker *first_in_line = start_worker("victim", victim, UNNUMBERED);
    start_workers("rival", rival, 2);
    let_others_block();
    release(cue[0]);
    join_workers();
    require(overtaken < TURNS,
            "starvation: the victim waited %.1f ms, was woken in vain %d times, and saw %d later "
            "arrivals served",
            milliseconds(first_in_line->longest_wait), in_vain, overtaken);
    held("the victim was overtaken %d times", overtaken);
}
