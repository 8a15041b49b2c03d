/* What a path means. To begin an operation may be to begin the part around it, and so on outward;
 * each part on the way has one semaphore. */
#include "path.h"

void path_begin(struct path_part *part)
{
    struct path_part *whole = part->whole;
    if (!whole)
        return;
    switch (whole->kind) {
    case PATH_SEQUENCE:
        if (part->follows)
            il_semaphore_down(whole->semaphore);
        else
            path_begin(whole);
        break;
    case PATH_LIMIT:
        il_semaphore_down(whole->semaphore);
        path_begin(whole);
        break;
    case PATH_BURST: /* the first in begins it for all, as the first reader locks for all */
        il_semaphore_down(whole->semaphore);
        if (++whole->count == 1)
            path_begin(whole);
        il_semaphore_up(whole->semaphore);
        break;
    default:
        path_begin(whole);
    }
}

void path_end(struct path_part *part)
{
    struct path_part *whole = part->whole;
    if (!whole)
        return;
    switch (whole->kind) {
    case PATH_SEQUENCE:
        if (part->follows)
            path_end(whole);
        else
            il_semaphore_up(whole->semaphore);
        break;
    case PATH_LIMIT:
        path_end(whole);
        il_semaphore_up(whole->semaphore);
        break;
    case PATH_BURST:
        il_semaphore_down(whole->semaphore);
        if (--whole->count == 0)
            path_end(whole);
        il_semaphore_up(whole->semaphore);
        break;
    default:
        path_end(whole);
    }
}
