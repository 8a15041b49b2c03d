/* Ending with a backtrace. */
#include <assert.h>
#include <interlock.h>
#include <stdio.h>
#include <stdlib.h>

#include "../stdio/stream.h"
#include "../thread/upcalls.h"

_Noreturn void abort(void)
{
    if (__signals_abort)
        __signals_abort();
    __streams_finish();
    il_process_exit(IL_EXIT_ABORT, true);
}

_Noreturn void __assert_fail(const char *condition, const char *file, unsigned line,
                             const char *function)
{
    __complain("%s:%u: %s: Assertion `%s' failed.\n", file, line, function, condition);
    abort();
}
