/* A pool of equal units: printers, buffers, licences. */
#pragma once

#include "../common/demo.h"

enum { UNITS = 4 };

struct pool {
    void (*acquire)(int units);
    void (*release)(int units);
    int largest_request;
};

void run_pool(struct pool pool);

/* For a solution to call when it has counted units back in, before it wakes anybody. */
void has_returned(int available);

void with_semaphore(void), with_broadcast(void), with_signal(void), wake_on_one(void);
