/* Each spinlock against a second CPU that moves at every possible instruction. These know nothing
 * of a lock's insides. */
#include "check.h"
#include "experiments/support/sweep.h"
#include "sync/irq_section.h"
#include "sync/mcs_lock.h"
#include "sync/tas_lock.h"
#include "sync/ticket_lock.h"
#include "sync/ttas_lock.h"

static enum { TAS, TTAS, TICKET, MCS } kind;
static struct tas_lock tas = {.holder.name = "tas"};
static struct ttas_lock ttas = {.holder.name = "ttas"};
static struct ticket_lock ticket = {.holder.name = "ticket"};
static struct mcs_lock mcs = {.holder.name = "mcs"};

static void while_locked(void (*function)(void))
{
    struct mcs_node node = {.next = &node}; /* as on any stack, what is in it means nothing */
    irq_section_enter();
    if (kind == TAS) {
        tas_lock_acquire(&tas);
        function();
        tas_lock_release(&tas);
    } else if (kind == TTAS) {
        ttas_lock_acquire(&ttas);
        function();
        ttas_lock_release(&ttas);
    } else if (kind == TICKET) {
        ticket_lock_acquire(&ticket);
        function();
        ticket_lock_release(&ticket);
    } else {
        mcs_lock_acquire(&mcs, &node);
        function();
        mcs_lock_release(&mcs, &node);
    }
    irq_section_leave();
}

static _Atomic int inside;

static void be_alone(void)
{
    require(++inside == 1, "two CPUs hold the lock");
    cpu_pause(); /* the other CPU's turn */
    inside--;
}

static void enter_twice(void)
{
    while_locked(be_alone);
    while_locked(be_alone);
}

static void hurry(void)
{
    require(inside == 0, "two CPUs hold the lock");
}

static void hurry_twice(void)
{
    while_locked(hurry);
    while_locked(hurry);
}

/* While we are held, one rival gets as far as the inside, and the other through its release. */
static void sweep_lock(void)
{
    CHECK(sweep_all(&(struct sweep){.section = enter_twice, .rival = hurry_twice}) > 20);
    CHECK(sweep_all(&(struct sweep){.section = enter_twice, .rival = enter_twice}) > 20);
}

TEST(sweep_tas_lock_against_a_rival)
{
    kind = TAS;
    sweep_lock();
}

TEST(sweep_ttas_lock_against_a_rival)
{
    kind = TTAS;
    sweep_lock();
}

TEST(sweep_ticket_lock_against_a_rival)
{
    kind = TICKET;
    sweep_lock();
}

TEST(sweep_mcs_lock_against_a_rival)
{
    kind = MCS;
    sweep_lock();
}

static volatile bool rival_was_inside;

static void note_rival(void)
{
    rival_was_inside = true;
}

static void rival_enters(void)
{
    while_locked(note_rival);
}

static void expect_rival_first(void)
{
    require(rival_was_inside, "the holder let go and took the lock again, ahead of a waiting CPU");
}

static void come_straight_back(void)
{
    while_locked(linger);
    while_locked(expect_rival_first);
}

TEST(fair_locks_let_a_waiting_rival_go_first)
{
    for (kind = TICKET; kind <= MCS; kind++) {
        rival_was_inside = false;
        sweep_once(&(struct sweep){.section = come_straight_back, .rival = rival_enters},
                   UINT32_MAX);
    }
}
