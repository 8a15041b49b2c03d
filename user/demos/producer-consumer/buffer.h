/* The bounded buffer that the solutions guard. It has no synchronization of its own. */
#pragma once

#include "../common/demo.h"
#include "../common/ledger.h"

enum { SLOT_LIMIT = 64 };

extern int slots;
extern struct traffic traffic;

/* The caller sees to it that there is room, or an item, and that it is alone on its side. */
void insert_item(int item);
int remove_item(void);

/* Runs producers that call `put` and consumers that call `take`, and gives the verdict. */
void run_buffer(void (*put)(int item), int (*take)(void));
void conclude(void);
void draw_buffer(void);

void with_semaphores(void), with_monitor(void), with_condvar(void), with_messages(void),
    with_mailbox(void), unsynchronized(void), with_sleep_wakeup(void), with_swapped(void),
    with_mesa_if(void), with_one_queue(void), with_path(void), with_sysv(void);
