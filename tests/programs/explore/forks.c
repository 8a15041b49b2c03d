/* Deadlock: five philosophers, on the kernel's own semaphores. */
#include "common.h"

enum { SEATS = 5 };
static il_handle forks[SEATS];

static void *dine(void *id)
{
    long left = (long)id;
    long right = (left + 1) % SEATS;
    bool swapped = MENDED && right == 0;
    il_semaphore_down(forks[swapped ? right : left]);
    il_semaphore_down(forks[swapped ? left : right]);
    il_semaphore_up(forks[left]);
    il_semaphore_up(forks[right]);
    return NULL;
}

int main(void)
{
    for (int i = 0; i < SEATS; i++)
        forks[i] = il_semaphore_create("fork", 1);
    start(SEATS, dine);
    join_all();
}
