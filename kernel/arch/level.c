#include "arch/level.h"

SELDOM void level_violated(const char *function, const char *rule)
{
    const char *place = "at thread level";
    if (this_cpu->level == LEVEL_PROLOGUE)
        place = "in a prologue";
    else if (this_cpu->epilogue)
        place = "in an epilogue";
    else if (this_cpu->irq_depth > 0)
        place = "in an interrupt section";
    else if (this_cpu->level == LEVEL_EPILOGUE)
        place = "with the guard held";
    panic("%s %s, but was called %s", function, rule, place);
}
