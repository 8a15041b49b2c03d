/* For each byte, the accesses that a later one may conflict with. Two conflict if they overlap and
 * one writes. If nothing orders them they are contested: which comes first is then a choice. */
#pragma once

#include "../base/lines.h"
#include "order.h"

/* A block's end and a frame's count as writes. The last is a signal handler's use of a volatile
 * sig_atomic_t. */
enum access_kind { READS = 0, WRITES = 1, ATOMIC = 2, FREES = 4, RETURNS = 8, FLAGS = 16 };

struct access {
    uintptr_t site;
    const void *label;
    uint32_t thread, time;
    uint16_t slot;
    uint8_t kind;
};

/* Is told of each contested pair, and decides whether it is a race. */
extern void (*conflict_handler)(uintptr_t address, const struct access *older,
                                const struct access *newer);

/* A detector's own mark on all further accesses of the thread. */
void accesses_label(const struct actor *actor, const void *label);

/* Compares and records an access by the caller, who is about to acquire `acquired` unless that is
 * NULL. Says whether another thread has used the memory. Needs the checker's lock. */
bool accesses_add(uintptr_t address, size_t size, unsigned kind, uintptr_t site,
                  const struct clock *acquired);
bool accesses_add_bytes(const struct bytes *bytes, unsigned kind, uintptr_t site,
                        const struct clock *acquired);
void accesses_forget(uintptr_t address, size_t size);

/* Of those that could still be contested, and with whom. It holds only if some budget is left. */
uint64_t accesses_hash(long *budget);
