/* The spinning locks of the textbooks, a file each. A lock that is all zeroes is free. Where a call
 * takes `me`, each thread must have a number of its own, from 0 up.
 *
 * A plain use of an atomic variable is sequentially consistent, which is what the proofs of the
 * first three assume. On x86 that makes each such store an `xchg`, and so a fence. */
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

/* ---- From loads and stores alone ---- */

struct peterson { /* two threads */
    atomic_bool interested[2];
    atomic_int turn;
};
void peterson_lock(struct peterson *lock, int me);
void peterson_unlock(struct peterson *lock, int me);

struct dekker { /* two threads */
    atomic_bool interested[2];
    atomic_int turn;
};
void dekker_lock(struct dekker *lock, int me);
void dekker_unlock(struct dekker *lock, int me);

enum { BAKERY_LIMIT = 16 };
struct bakery {
    atomic_bool choosing[BAKERY_LIMIT];
    atomic_ulong number[BAKERY_LIMIT];
};
void bakery_lock(struct bakery *lock, int me, int threads);
void bakery_unlock(struct bakery *lock, int me);

/* ---- From an instruction that reads and writes in one step ---- */

struct tas {
    atomic_bool taken;
};
void tas_lock(struct tas *lock);
void tas_unlock(struct tas *lock);

struct cas {
    atomic_uint owner;
};
void cas_lock(struct cas *lock);
void cas_unlock(struct cas *lock);

struct ttas {
    atomic_bool taken;
};
void ttas_lock(struct ttas *lock);
void ttas_unlock(struct ttas *lock);

struct backoff {
    atomic_bool taken;
};
void backoff_lock(struct backoff *lock);
void backoff_unlock(struct backoff *lock);

struct ticket {
    atomic_uint next, serving;
};
void ticket_lock(struct ticket *lock);
void ticket_unlock(struct ticket *lock);

/* Each thread brings a node, which must live until it has unlocked. */
struct mcs_node {
    struct mcs_node *_Atomic next;
    atomic_bool waiting;
};
struct mcs {
    struct mcs_node *_Atomic last;
};
void mcs_lock(struct mcs *lock, struct mcs_node *mine);
void mcs_unlock(struct mcs *lock, struct mcs_node *mine);

/* A word with load-linked and store-conditional, and a lock made of one. */
struct llsc {
    _Atomic uint64_t state;
};
uint32_t load_linked(struct llsc *word);
bool store_conditional(struct llsc *word, uint32_t value);
void llsc_lock(struct llsc *lock);
void llsc_unlock(struct llsc *lock);
