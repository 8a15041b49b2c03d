/* An ordinary build is never explored. A checked build has its own answer, in user/check. */
#include <interlock.h>

int il_exploring(void)
{
    return 0;
}
