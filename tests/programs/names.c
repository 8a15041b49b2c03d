/* Failures on all kinds of memory. A report must name each object, and each value, as this source
 * would. */
#include "verdicts/cases.h"

struct shelf {
    int filled, *slots;
};

struct node {
    struct node *next;
    int value;
};

struct table {
    int seats;
    pthread_mutex_t forks[4];
};

static void *bump(void *place)
{
    ++*(int *)place;
    return NULL;
}

static void race_on(int *place)
{
    pthread_t one, two;
    pthread_create(&one, NULL, bump, place);
    pthread_create(&two, NULL, bump, place);
    pthread_join(one, NULL);
    pthread_join(two, NULL);
}

PROGRAM(through_two_pointers)
{
    struct shelf *s = calloc(1, sizeof *s);
    s->slots = calloc(8, sizeof *s->slots);
    race_on(&s->slots[3]);
    free(s->slots);
    free(s);
}

PROGRAM(member_of_a_block)
{
    struct shelf *s = calloc(1, sizeof *s);
    race_on(&s->filled);
    free(s);
}

PROGRAM(local)
{
    int number = 0;
    race_on(&number);
}

PROGRAM(variable_length)
{
    int length = 5, counts[length][2];
    counts[2][1] = 0;
    int flat[length];
    flat[4] = counts[2][1];
    race_on(&flat[4]);
}

static struct node *head;

static void *push(void *unused)
{
    struct node *fresh = calloc(1, sizeof *fresh); /* allocates */
    lock(&mutex);
    fresh->next = head;
    head = fresh;
    unlock(&mutex);
    head->value++;
    return unused;
}

PROGRAM(list)
{
    start(2, push);
}

static int twin;

PROGRAM(equal_names)
{
    twin++;
    static int twin;
    race_on(&twin);
}

static struct {
    double ratio;
    char letter;
    enum { IDLE, BUSY } mode;
    unsigned large;
    bool flag;
    int *cursor, buffer[4];
    const char *text;
} all;

static void *set_all(void *unused)
{
    lock(&mutex);
    all.ratio = 2.5;
    all.letter = 'x';
    all.mode = BUSY;
    all.large = 4000000000;
    all.flag = true;
    all.cursor = &all.buffer[2];
    all.text = "</script><b>\033[2J";
    unlock(&mutex);
    return unused;
}

PROGRAM(values)
{
    start(2, set_all);
    join_all();
    printf("%s\n", all.text);
    exit(3);
}

/* ---- Rings of locks, which deadlock in any run ---- */

static pthread_barrier_t all_hold;

static void *take_two(void *pair)
{
    pthread_mutex_t **locks = pair;
    lock(locks[0]);
    pthread_barrier_wait(&all_hold);
    lock(locks[1]);
    return NULL;
}

/* The threads know the locks only by pointers of no type. */
static void ring(void *one, void *two)
{
    static void *pairs[2][2];
    pairs[0][0] = pairs[1][1] = one;
    pairs[0][1] = pairs[1][0] = two;
    pthread_barrier_init(&all_hold, NULL, 2);
    for (int i = 0; i < 2; i++)
        pthread_create(&threads[thread_count++], NULL, take_two, pairs[i]);
    join_all();
}

static pthread_mutex_t *sticks;
static struct table *table;

PROGRAM(array_of_locks)
{
    sticks = calloc(3, sizeof(pthread_mutex_t));
    ring(&sticks[0], &sticks[1]);
}

PROGRAM(locks_in_a_block)
{
    table = calloc(1, sizeof *table);
    ring(&table->forks[0], &table->forks[3]);
}

PROGRAM(local_locks)
{
    struct table here = {0};
    ring(&here.forks[1], &here.forks[2]);
}

static void *say(void *unused)
{
    puts("hello");
    return unused;
}

PROGRAM(stream)
{
    flockfile(stdout);
    start(1, say);
}
