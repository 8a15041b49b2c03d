/* Clocks by process id, and the date that nobody may set. */
#include "expect.h"

static void naming(void)
{
    clockid_t clock = CLOCK_REALTIME;
    EXPECT(clock_getcpuclockid(getpid() + 1, &clock), EPERM);
    EXPECT(clock_getcpuclockid(0, &clock), 0);
    EXPECT(clock_getcpuclockid(getpid(), &clock), 0);
    EXPECT(clock, CLOCK_PROCESS_CPUTIME_ID);
}

static void setting(void)
{
    FAILS(clock_settime(CLOCK_REALTIME, &(struct timespec){1, 0}), EPERM);
    FAILS(clock_settime(CLOCK_REALTIME, &(struct timespec){1, -1}), EINVAL);
    FAILS(clock_settime(CLOCK_MONOTONIC, &(struct timespec){1, 0}), EINVAL);
}

int main(void)
{
    RUN(naming);
    RUN(setting);
}
