/* WRONG: both read the same balance, and the second write wipes out the first. `balance += amount`
 * is the same three steps, only harder to see. */
#include "account.h"

static long balance;

static void change(long amount)
{
    long old = balance;
    has_read(old);
    balance = old + amount;
}

static long final_balance(void)
{
    return balance;
}

void racy(void)
{
    run_account(change, final_balance);
}
