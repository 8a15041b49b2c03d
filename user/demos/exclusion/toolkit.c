/* The right algorithms are in user/sync, a file each. This only gives them a common shape. */
#include <sync/locks.h>

#include "section.h"

#define VARIANT(name, contest, locking, unlocking)                                                 \
    static struct name the_##name;                                                                 \
    static void enter_##name(int me)                                                               \
    {                                                                                              \
        struct name *lock = &the_##name;                                                           \
        (void)me, locking;                                                                         \
    }                                                                                              \
    static void leave_##name(int me)                                                               \
    {                                                                                              \
        struct name *lock = &the_##name;                                                           \
        (void)me, unlocking;                                                                       \
    }                                                                                              \
    void name(void)                                                                                \
    {                                                                                              \
        contest(enter_##name, leave_##name);                                                       \
    }

static struct mcs_node nodes[BAKERY_LIMIT];

VARIANT(peterson, compete_in_pair, peterson_lock(lock, me), peterson_unlock(lock, me))
VARIANT(dekker, compete_in_pair, dekker_lock(lock, me), dekker_unlock(lock, me))
VARIANT(bakery, compete, bakery_lock(lock, me, threads), bakery_unlock(lock, me))
VARIANT(tas, compete, tas_lock(lock), tas_unlock(lock))
VARIANT(cas, compete, cas_lock(lock), cas_unlock(lock))
VARIANT(ttas, compete, ttas_lock(lock), ttas_unlock(lock))
VARIANT(backoff, compete, backoff_lock(lock), backoff_unlock(lock))
VARIANT(ticket, compete, ticket_lock(lock), ticket_unlock(lock))
VARIANT(mcs, compete, mcs_lock(lock, &nodes[me]), mcs_unlock(lock, &nodes[me]))
VARIANT(llsc, compete, llsc_lock(lock), llsc_unlock(lock))
