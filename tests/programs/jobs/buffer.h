/* What producer.c and consumer.c share: a bounded buffer over System V. */
#pragma once

#include "job.h"

enum { KEY = 4711, SLOTS = 2, ITEMS = 3 };
enum { EMPTY, FULL };

struct buffer {
    int slots[SLOTS];
};
