/* The four spinlocks behind one interface, so that a test is written once for all. */
#pragma once

#include "sync/mcs_lock.h"
#include "sync/tas_lock.h"
#include "sync/ticket_lock.h"
#include "sync/ttas_lock.h"

enum lock_kind { TAS, TTAS, TICKET, MCS };

struct any_lock {
    enum lock_kind kind;
    struct holder *holder;
    struct tas_lock tas;
    struct ttas_lock ttas;
    struct ticket_lock ticket;
    struct mcs_lock mcs;
};

/* A free lock. A ticket lock has been used `uses` times before. */
void any_lock_init(struct any_lock *lock, enum lock_kind kind, const char *name, unsigned uses);

/* Only the MCS lock uses the node. */
void any_lock_acquire(struct any_lock *lock, struct mcs_node *node);
void any_lock_release(struct any_lock *lock, struct mcs_node *node);

/* Defines the tests PREFIXtasSUFFIX and so on, which call function(kind). */
#define TEST_EACH_LOCK(test, prefix, suffix, function)                                             \
    test(prefix##tas##suffix)                                                                      \
    {                                                                                              \
        function(TAS);                                                                             \
    }                                                                                              \
    test(prefix##ttas##suffix)                                                                     \
    {                                                                                              \
        function(TTAS);                                                                            \
    }                                                                                              \
    test(prefix##ticket##suffix)                                                                   \
    {                                                                                              \
        function(TICKET);                                                                          \
    }                                                                                              \
    test(prefix##mcs##suffix)                                                                      \
    {                                                                                              \
        function(MCS);                                                                             \
    }
