/* A salary and a rent payment meet on one bank account. */
#include "account.h"

enum { SALARY = 3001, RENT = 800 }; /* no small numbers of lost payments cancel out */

static int rounds = 1;
static void (*change_balance)(long amount);

void has_read(long balance)
{
    narrate("reads a balance of %ld", balance);
    let_others_step();
}

static void pay(int amount)
{
    for (int round = 0; round < rounds; round++) {
        change_balance(amount);
        narrate("has booked %+d", amount);
    }
}

static void employer(int unused)
{
    (void)unused;
    pay(SALARY);
}

static void landlord(int unused)
{
    (void)unused;
    pay(-RENT);
}

void run_account(void (*change)(long amount), long (*read_balance)(void))
{
    change_balance = change;
    start_worker("employer", employer, UNNUMBERED);
    start_worker("landlord", landlord, UNNUMBERED);
    join_workers();
    long balance = read_balance(), due = (long)rounds * (SALARY - RENT);
    require(balance == due, "lost update: the balance is %ld, and should be %ld", balance, due);
    held("the balance is %ld, as it should be", balance);
}

static const struct variant variants[] = {
    {"mutex", with_mutex, RIGHT, "one lock around the whole update", 0},
    {"atomic", with_atomic, RIGHT, "compare and swap, and try again", 0},
    {"racy", racy, WRONG, "both read the old balance", 0},
    {"split", split, WRONG, "each access is locked, but the update is not", 0},
    {0},
};

static const struct setting settings[] = {
    {'r', "rounds", &rounds, 1, 1000000, "payments by each"},
    {0},
};

int main(int argc, char **argv)
{
    static const struct demo demo = {
        .shows = "Read, add, write: three steps, and another thread may come between them.",
        .variants = variants,
        .settings = settings,
    };
    return demo_main(&demo, argc, argv);
}
