/* A keyboard. Its interrupt handler puts each key into a ring buffer, and a thread takes them out.
 * The ring never fills up here. */
#pragma once

#include "experiments/experiment.h"

enum { RING_SIZE = 4, NO_KEY = 0 };

/* Reads the device. Level: prologue. */
int read_key(void);

/* `take` gives the oldest key, or NO_KEY. */
void type_on(struct gate *keyboard, int (*take)(void));

void ring_hard(void), ring_soft(void), ring_epilogue(void), ring_racy(void);
