/* A trip takes a seat, and then pays. Every trip changes the count of seats, so nested closed, any
 * two would conflict over it. Nested openly, a seat is taken at once, and given back if the trip
 * fails. */
#include <sync/stm.h>

#include "nesting.h"

static stm_word seats_taken, fares_paid;
static atomic_int trips, attempts;

static void take_seat(void *unused)
{
    (void)unused;
    stm_write(&seats_taken, stm_read(&seats_taken) + 1);
}

static void give_seat_back(void *unused)
{
    (void)unused;
    stm_write(&seats_taken, stm_read(&seats_taken) - 1);
}

static void book_trip(void *can_pay)
{
    tally(&attempts, 1);
    stm_openly(take_seat, give_seat_back, NULL);
    long fares = stm_read(&fares_paid);
    let_others_step(); /* if another pays meanwhile, this runs again, and must not keep two seats */
    if (!*(bool *)can_pay)
        stm_abort();
    stm_write(&fares_paid, fares + 1);
}

static void traveller(int number)
{
    for (int round = 0; round < rounds; round++) {
        bool can_pay = (number + round) % 3 != 2;
        bool is_booked = stm_atomically(book_trip, &can_pay);
        require(is_booked == can_pay, "a trip was booked without its fare, or not with it");
        tally(&trips, is_booked);
        narrate(is_booked ? "has a seat, and has paid" : "cannot pay, so the seat goes back");
    }
}

/* `peek` goes round the transaction, and so sees what any other thread would. */
static void look_and_abort(void *unused)
{
    stm_openly(take_seat, give_seat_back, unused);
    stm_write(&fares_paid, 1);
    require(peek(&seats_taken) == 1, "an open transaction's write does not show at once");
    require(peek(&fares_paid) == 0, "the outer transaction's write shows before its end");
    stm_abort();
}

void nest_openly(void)
{
    stm_atomically(look_and_abort, NULL);
    narrate("open: the seat shows as taken while the fare does not yet");
    require(seats_taken == 0, "an abort was not compensated");
    narrate("abort: the compensation has given the seat back");

    start_workers("traveller", traveller, movers);
    join_workers();
    require(seats_taken == peek(&trips) && fares_paid == peek(&trips),
            "%d trips took %ld seats and paid %ld fares", peek(&trips), seats_taken, fares_paid);
    held("%d trips took %d attempts, and each has one seat and one fare", peek(&trips),
         peek(&attempts));
}
