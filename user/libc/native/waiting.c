/* Short forms of the calls that wait. */
#include <interlock.h>

int il_wait(il_handle handle, il_time deadline)
{
    return il_wait_any(&handle, 1, deadline, NULL);
}

int il_sleep(il_time duration)
{
    il_time now = il_now();
    return il_sleep_until(duration < IL_FOREVER - now ? now + duration : IL_FOREVER - 1);
}

void il_pause(void)
{
    __builtin_ia32_pause();
}
