/* WRONG: the lost wakeup. A signal between the test and `pause` is handled at once, and then the
 * thread sleeps, waiting for what has come already. */
#include <unistd.h>

#include "wheel.h"

static volatile sig_atomic_t notches;

static void notch(void)
{
    notches++;
}

static int collect(void)
{
    while (notches == 0) {
        a_signal_comes("between the test and the sleep");
        pause();
    }
    sigset_t before;
    pthread_sigmask(SIG_BLOCK, &only_the_wheel, &before);
    int count = notches;
    a_signal_comes("between the read and the clearing");
    notches = 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return count;
}

void with_pause(void)
{
    turn_wheel(notch, collect);
}
