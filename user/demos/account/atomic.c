/* No lock: write only if the balance is still the one that was read, and else start again. For a
 * plain sum, atomic_fetch_add does it in one instruction; this loop works for any update. */
#include "account.h"

static atomic_long balance;

static void change(long amount)
{
    long old = balance;
    do
        has_read(old);
    while (!atomic_compare_exchange_strong(&balance, &old, old + amount));
}

static long final_balance(void)
{
    return balance;
}

void with_atomic(void)
{
    run_account(change, final_balance);
}
