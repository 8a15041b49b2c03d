/* Checks a transport of items without knowing how it works. Producer p sends the numbers from
 * p * rounds up, and each must arrive once, in its producer's order. */
#pragma once

enum { SIDE_LIMIT = 32 }; /* producers, and consumers */

struct traffic {
    int producers, consumers, rounds;
};

void ledger_open(struct traffic traffic);
void ledger_record(int consumer, int item);

/* Gives a verdict if an item is missing, and else their number. */
int ledger_close(void);

/* Opens the ledger and starts threads that move all its items through `put` and `take`. */
void start_traffic(struct traffic traffic, void (*put)(int item), int (*take)(void));
