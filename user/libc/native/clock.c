/* The clock, read in ring 3 from the time-stamp counter. */
#include <interlock.h>

il_time il_now(void)
{
    uint64_t ticks = il_time_stamp() - il_startup.clock_origin;
    return (il_time)((unsigned __int128)ticks * il_startup.clock_scale >> 32);
}
