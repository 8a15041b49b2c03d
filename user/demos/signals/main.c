/* A signal handler is ring 3's interrupt. */
#include "wheel.h"

sigset_t only_the_wheel;

static int rounds = 3;
static void (*count_notch)(void);
static atomic_int handled; /* signals that are pending together merge, so count here */
static bool is_unlucky;
static pthread_t collector;

static void handler(int number)
{
    (void)number;
    tally(&handled, 1);
    count_notch();
}

void a_signal_comes(const char *when)
{
    if (!is_unlucky)
        return;
    int before = peek(&handled);
    raise(SIGUSR1);
    narrate("a signal %s %s", when, peek(&handled) == before ? "has to wait" : "is handled");
}

static void wheel(int unused)
{
    (void)unused;
    pthread_kill(collector, SIGUSR1);
    pthread_kill(collector, SIGUSR1);
}

void turn_wheel(void (*notch)(void), int (*collect)(void))
{
    count_notch = notch;
    collector = pthread_self();
    sigemptyset(&only_the_wheel);
    sigaddset(&only_the_wheel, SIGUSR1);
    sigaction(SIGUSR1, &(struct sigaction){.sa_handler = handler}, NULL);

    int collected = 0;
    is_unlucky = !il_exploring();
    for (int round = 0; round < rounds; round++) {
        if (il_exploring())
            start_worker("wheel", wheel, UNNUMBERED);
        collected += collect();
        narrate("has collected %d of %d notches", collected, peek(&handled));
        join_workers();
    }
    is_unlucky = false;
    raise(SIGUSR1); /* so that there is something to collect with the rest */
    collected += collect();
    require(collected == peek(&handled),
            "the handler counted %d notches, and the thread collected %d", peek(&handled),
            collected);
    held("each of %d notches was collected once, and no wakeup was lost", collected);
}

static const struct variant variants[] = {
    {"masked", masked, RIGHT, "block the signal, and sleep with sigsuspend", 0},
    {"self-pipe", self_pipe, RIGHT, "the handler only writes a byte into a pipe", 0},
    {"racy", racy, WRONG, "a notch between reading and clearing is lost", 0},
    {"pause", with_pause, WRONG, "the signal comes before its sleep", 0},
    {0},
};

static const struct setting settings[] = {
    {'r', "rounds", &rounds, 1, 500, "how often the thread collects"},
    {0},
};

int main(int argc, char **argv)
{
    static const struct demo demo = {
        .shows = "A handler comes between any two steps of its thread, and no mutex keeps it out.",
        .variants = variants,
        .settings = settings,
        .small = "-r 1",
    };
    return demo_main(&demo, argc, argv);
}
