/* Java's monitor is Mesa's with a single queue. Its lock nests, and `wait` gives up every level:
 * otherwise the signaller could never get in here. */
#include <sync/java.h>

#include "scenario.h"

static struct java_object object;

static void await_token(void)
{
    java_enter(&object);
    while (tokens == 0) {
        waiter_waits();
        java_wait(&object);
        waiter_wakes();
    }
    java_leave(&object);
}

static void waiter(void)
{
    java_enter(&object);
    await_token(); /* one synchronized method calls another */
    waiter_takes_token();
    java_leave(&object);
}

static void signaller(void)
{
    java_enter(&object);
    signaller_brings_token();
    java_notify_all(&object);
    signaller_goes_on();
    java_leave(&object);
}

static void newcomer(void)
{
    java_enter(&object);
    newcomer_looks();
    java_leave(&object);
}

void java(void)
{
    java_init(&object, "object");
    play((struct cast){waiter, signaller, newcomer, .promised = "SNW"});
}
