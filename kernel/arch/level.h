/* The level rules as assertions. They hold even when the call would have done no harm this time. */
#pragma once

#include "arch/cpu.h"
#include "arch/panic.h"

/* Ends the run, saying that `function` broke `rule` and where this CPU was. */
_Noreturn __attribute__((cold)) void level_violated(const char *function, const char *rule);

#define LEVEL_RULE(holds, rule) (unlikely(!(holds)) ? level_violated(__func__, rule) : (void)0)

#define ASSERT_THREAD_LEVEL()                                                                      \
    LEVEL_RULE(this_cpu->level == LEVEL_THREAD && this_cpu->irq_depth == 0,                        \
               "may be called only at thread level")

#define ASSERT_GUARDED() LEVEL_RULE(this_cpu->level == LEVEL_EPILOGUE, "needs the guard")

#define ASSERT_MAY_BLOCK()                                                                         \
    LEVEL_RULE(this_cpu->level == LEVEL_EPILOGUE && this_cpu->irq_depth == 0 &&                    \
                   !this_cpu->epilogue,                                                            \
               this_cpu->level == LEVEL_EPILOGUE ? "may block" : "needs the guard")

#define ASSERT_NOT_PREEMPTIBLE()                                                                   \
    LEVEL_RULE(this_cpu->level != LEVEL_THREAD || this_cpu->irq_depth > 0,                         \
               "needs an interrupt section or the guard")
