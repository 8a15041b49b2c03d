/* WRONG: masked.c with the section ended too soon. sig_atomic_t makes each access one step, but not
 * the two together, so a notch between them is wiped out. */
#include "wheel.h"

static volatile sig_atomic_t notches;

static void notch(void)
{
    notches++;
}

static int collect(void)
{
    sigset_t before;
    pthread_sigmask(SIG_BLOCK, &only_the_wheel, &before);
    while (notches == 0) {
        a_signal_comes("between the test and the sleep");
        sigsuspend(&before);
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    int count = notches;
    a_signal_comes("between the read and the clearing");
    notches = 0;
    return count;
}

void racy(void)
{
    turn_wheel(notch, collect);
}
