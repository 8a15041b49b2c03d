/* The table. Fork i lies at philosopher i's left hand, and fork RIGHT_OF(i) at the right. */
#pragma once

#include "../common/demo.h"

enum { SEAT_LIMIT = 64 };

extern int seats, rounds, greedy;

#define LEFT_OF(i) (((i) + seats - 1) % seats)
#define RIGHT_OF(i) (((i) + 1) % seats)

/* Seats the philosophers, who think, take their forks, eat and put them back; gives the verdict. */
void dine(void (*take_forks)(int i), void (*put_forks)(int i));

/* Makes a semaphore for each seat, called "name 0", "name 1", ... */
void create_semaphores(il_handle semaphores[], const char *name, unsigned value);

/* For a solution to say that philosopher i has one fork, or has put it back unfed. */
void has_one_fork(int i, int fork);
void gave_up(int i);

void draw_table(void);

void with_states(void), one_at_a_time(void), with_order(void), with_fairness(void), naive(void),
    polite(void), starve(void);
