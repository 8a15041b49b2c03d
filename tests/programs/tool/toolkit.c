/* What user/sync promises, and no demo shows. */
#include <assert.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <sync/eventcount.h>
#include <sync/locks.h>
#include <sync/path.h>
#include <sync/semset.h>
#include <sync/serializer.h>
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

static char story[16];

static void tell(char letter)
{
    story[strlen(story)] = letter;
}

static bool story_was(const char *expected)
{
    bool is_same = strcmp(story, expected) == 0;
    memset(story, 0, sizeof story);
    return is_same;
}

static void do_nothing(void *unused)
{
    (void)unused;
}

static void give_up(void *unused)
{
    (void)unused;
    stm_abort();
}

static void tell_letter(void *letter)
{
    tell(*(char *)letter);
}

static void open_b_and_retry(void *unused)
{
    (void)unused;
    stm_openly(do_nothing, tell_letter, "b");
    stm_retry();
}

static void open_several(void *aborts)
{
    stm_openly(do_nothing, tell_letter, "a");
    stm_or_else(open_b_and_retry, do_nothing, NULL);
    assert(!stm_openly(give_up, tell_letter, "x"));
    stm_openly(do_nothing, tell_letter, "c");
    if (aborts)
        stm_abort();
}

static void only_what_is_undone_is_compensated(void)
{
    assert(stm_atomically(open_several, NULL) && story_was("b"));
    assert(!stm_atomically(open_several, "yes") && story_was("bca"));
}

static void start_and_let_block(void *(*function)(void *), void *argument)
{
    pthread_t thread;
    pthread_create(&thread, NULL, function, argument);
    pthread_detach(thread);
    il_sleep(IL_MILLISECOND); /* the clock counts instructions */
}

static struct path path;

static void *begin_operation(void *name)
{
    path_begin(path_operation(&path, name));
    tell_letter(name);
    return NULL;
}

static void end_operation(const char *name)
{
    path_end(path_operation(&path, name));
    il_sleep(IL_MILLISECOND);
}

static void paths_order_their_operations(void)
{
    assert(!path_init(&path, " 1 :( a;[b, c] ; d ), e") && !path_operation(&path, "f"));
    for (const char *const *name = (const char *[]){"d", "b", "a", "a", "e", NULL}; *name; name++)
        start_and_let_block(begin_operation, (void *)*name);
    assert(story_was("ae"));
    end_operation("a");
    start_and_let_block(begin_operation, "c");
    end_operation("b");
    assert(story_was("bc"));
    end_operation("c");
    assert(story_was("d"));
    end_operation("d");
    assert(story_was("a"));
}

static void bad_paths_are_named(void)
{
    static char deep[1000], long_name[IL_NAME_SIZE + 1];
    memset(deep, '(', sizeof deep - 1);
    memset(long_name, 'a', sizeof long_name - 1);
    const char *const rows[][2] = {
        {"", "name is missing"},  {"a;", "name is missing"},
        {"a b", "comma"},         {"a)", "too many"},
        {"[a)", "not closed"},    {"a, a", "twice"},
        {"0:(a)", "is 0"},        {"99999999999999999999:(a)", "too large"},
        {"2(a)", "not followed"}, {deep, "too many parts"},
        {long_name, "too long"}};
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++)
        assert(strstr(path_init(&path, rows[i][0]), rows[i][1]));
}

static struct serializer serializer;
static struct serializer_queue queues[2];
static bool is_open;

static bool door_is_open(void)
{
    return is_open;
}

static void *queue_up(void *letter)
{
    serializer_enter(&serializer);
    serializer_enqueue(&queues[*(char *)letter > 'b'], door_is_open);
    tell_letter(letter);
    serializer_leave(&serializer);
    return NULL;
}

static void a_serializer_prefers_its_first_queue_and_newcomers_last(void)
{
    serializer_init(&serializer, "serializer");
    serializer_queue_init(&queues[0], &serializer, "a and b");
    serializer_queue_init(&queues[1], &serializer, "the rest");
    start_and_let_block(queue_up, "c");
    start_and_let_block(queue_up, "a");
    serializer_enter(&serializer);
    start_and_let_block(queue_up, "b");
    is_open = true;
    serializer_leave(&serializer);
    il_sleep(IL_MILLISECOND);
    assert(story_was("acb") && serializer_queue_is_empty(&queues[1]));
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
    only_what_is_undone_is_compensated();
    paths_order_their_operations();
    bad_paths_are_named();
    a_serializer_prefers_its_first_queue_and_newcomers_last();
    semaphore_sets();
    puts("done");
    return 0;
}
