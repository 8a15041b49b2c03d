#include "any_lock.h"

void any_lock_init(struct any_lock *lock, enum lock_kind kind, const char *name, unsigned uses)
{
    struct holder *holders[] = {&lock->tas.holder, &lock->ttas.holder, &lock->ticket.holder,
                                &lock->mcs.holder};
    *lock = (struct any_lock){.kind = kind, .holder = holders[kind]};
    lock->holder->name = name;
    lock->ticket.next_ticket = lock->ticket.now_serving = uses;
}

void any_lock_acquire(struct any_lock *lock, struct mcs_node *node)
{
    switch (lock->kind) {
    case TAS:
        return tas_lock_acquire(&lock->tas);
    case TTAS:
        return ttas_lock_acquire(&lock->ttas);
    case TICKET:
        return ticket_lock_acquire(&lock->ticket);
    case MCS:
        return mcs_lock_acquire(&lock->mcs, node);
    }
}

void any_lock_release(struct any_lock *lock, struct mcs_node *node)
{
    switch (lock->kind) {
    case TAS:
        return tas_lock_release(&lock->tas);
    case TTAS:
        return ttas_lock_release(&lock->ttas);
    case TICKET:
        return ticket_lock_release(&lock->ticket);
    case MCS:
        return mcs_lock_release(&lock->mcs, node);
    }
}
