/* Blocking the signal is ring 3's interrupt section: one that comes meanwhile is only late. And
 * sigsuspend unblocks it and sleeps in one step, as `sti; hlt` does. */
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
    int count = notches;
    a_signal_comes("between the read and the clearing");
    notches = 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return count;
}

void masked(void)
{
    turn_wheel(notch, collect);
}
