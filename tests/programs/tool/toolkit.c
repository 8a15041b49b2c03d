/* What user/sync promises, and no demo shows. */
#include <assert.h>
#include <pthread.h>
#include <stdio.h>
#include <sync/eventcount.h>
#include <sync/locks.h>
#include <sync/semset.h>
#include <sync/stack.h>
#include <sync/stm.h>

static void stacks(void)
{
    static _Atomic uint32_t below[3];
    struct stack stack = {.below = below};
    stack_push(&stack, 2);
    stack_push(&stack, 1);
    uint32_t first = stack_pop(&stack), second = stack_pop(&stack), third = stack_pop(&stack);
    assert(first == 1 && second == 2 && third == STACK_EMPTY);
}

static void eventcounts_wrap_round(void)
{
    struct eventcount events = {UINT32_MAX};
    eventcount_advance(&events);
    eventcount_await(&events, UINT32_MAX);
    assert(eventcount_read(&events) == 0);
}

static void *write_the_same(void *word)
{
    assert(store_conditional(word, load_linked(word)));
    return NULL;
}

static void any_write_breaks_a_link(void)
{
    struct llsc word = {0};
    pthread_t other;
    load_linked(&word);
    pthread_create(&other, NULL, write_the_same, &word);
    pthread_join(other, NULL);
    assert(!store_conditional(&word, 1));
}

static void write_and_abort(void *word)
{
    stm_write(word, 1);
    stm_abort();
}

static void write_two(void *word)
{
    stm_write(word, 2);
}

static void choose(void *word)
{
    stm_or_else(write_and_abort, write_two, word);
}

static void an_abort_is_no_retry(void)
{
    stm_word word = 0;
    assert(!stm_atomically(choose, &word) && word == 0);
}

static struct il_mailbox door;

static void *serve(void *unused)
{
    semset_serve(door.receive, (int[]){1, 0}, 2);
    return unused;
}

static int apply(il_handle set, int semaphore, int change, unsigned flags)
{
    return semset_apply(set, &(struct semset_operation){semaphore, change}, 1, flags);
}

static void *await_zero(void *set)
{
    assert(apply(*(il_handle *)set, 0, 0, 0) == IL_OK);
    return NULL;
}

static void *take_both(void *set)
{
    struct semset_operation both[] = {{0, -1}, {1, -1}};
    assert(semset_apply(*(il_handle *)set, both, 2, 0) == IL_OK);
    return NULL;
}

/* The later client's request, once it can be served, lets the earlier client go on. */
static void semaphore_sets(void)
{
    pthread_t server, earlier, later;
    il_mailbox_create("door", 1, &door);
    pthread_create(&server, NULL, serve, NULL);
    il_handle sets[] = {semset_connect(door.send), semset_connect(door.send)};
    il_handle mine = semset_connect(door.send);
    assert(apply(mine, 2, 1, 0) == IL_INVALID && apply(mine, 0, IL_SEMAPHORE_MAX, 0) == IL_LIMIT);
    pthread_create(&earlier, NULL, await_zero, &sets[0]);
    pthread_create(&later, NULL, take_both, &sets[1]);
    il_sleep(IL_MILLISECOND); /* the clock counts instructions, so both wait by now */
    assert(apply(mine, 1, 1, 0) == IL_OK);
    pthread_join(earlier, NULL);
    pthread_join(later, NULL);
    il_close(door.send);
    pthread_join(server, NULL);
}

int main(void)
{
    stacks();
    eventcounts_wrap_round();
    any_write_breaks_a_link();
    an_abort_is_no_retry();
    semaphore_sets();
    puts("done");
    return 0;
}
