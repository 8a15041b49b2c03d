/* Races on memory that the program does not touch with a plain assignment. */
#include "cases.h"

#include <time.h>

static char text[64] = "12 a b";
static int number, numbers[5000];
static unsigned seed;
static struct point {
    long x, y, z;
} point, *where = &point;
static struct {
    char bytes[600];
} large;

static int compare(const void *a, const void *b)
{
    return (a > b) - (a < b);
}

static struct point moved(struct point from)
{
    return (struct point){from.x + 1, from.y, from.z};
}

static int first_of(typeof(large) copy)
{
    return copy.bytes[0];
}

/* One thread does the first, and another the second. */
#define RACE(name, first, second)                                                                  \
    static void *name##_thread(void *id)                                                           \
    {                                                                                              \
        char own[64];                                                                              \
        struct point mine = {0};                                                                   \
        lock_if_mended();                                                                          \
        id ? (void)(second) : (void)(first);                                                       \
        unlock_if_mended();                                                                        \
        return id ? NULL : (void *)(own - (char *)&mine);                                          \
    }                                                                                              \
    PROGRAM(name)                                                                                  \
    {                                                                                              \
        start(2, name##_thread);                                                                   \
    }

RACE(passed, mine = moved(point), point.z = 1)
RACE(passed_through_pointer, mine = moved(*where), point.y = 1)
RACE(passed_large, number = first_of(large), large.bytes[599] = 1)
RACE(returned, point = moved(mine), number = point.z)
RACE(large_block, memset(numbers, 1, sizeof numbers), number = numbers[4000])
RACE(printed, printf("%*d %f %.4s\n", 2, 1, 1.5, text), text[3] = 'x')
RACE(formatted, sprintf(text, "abc"), own[0] = text[1])
RACE(scanned, sscanf("a 7", "%[a-z] %d", own, &number), numbers[0] = number)
RACE(appended, strcat(text, "c"), numbers[0] = strlen(text))
RACE(compared, number = strcmp(text, "12 x"), text[3] = 'x')
RACE(converted, number = atoi(text), text[1] = '3')
RACE(sorted, qsort(numbers, 9, sizeof *numbers, compare), number = numbers[8])
RACE(unlocked_stream, putchar_unlocked('a'), putc_unlocked('b', stdout))
RACE(own_generator, rand_r(&seed), rand_r(&seed) % 6)
RACE(generator48, drand48(), lrand48())
RACE(tokens, strtok(strcpy(own, "a b"), " "), strtok(strcpy(own, "c d"), " "))
RACE(dates, localtime(&(time_t){0}), gmtime(&(time_t){1}))
RACE(clock_reading, time(&point.x), number = point.x)
RACE(read_line, fgets(text, 9, stdin), own[0] = text[0])

static void *read_next_id(void *unused)
{
    lock_if_mended();
    number = threads[1] != 0;
    unlock_if_mended();
    return unused;
}

PROGRAM(thread_id)
{
    lock_if_mended();
    start(2, read_next_id);
    unlock_if_mended();
}

static void *write_z(void *shared)
{
    ((struct point *)shared)->z = 1;
    return NULL;
}

PROGRAM(passed_local)
{
    struct point local = {0};
    pthread_t thread;
    pthread_create(&thread, NULL, write_z, &local);
    if (!MENDED)
        point = moved(local);
    pthread_join(thread, NULL);
}

static atomic_int flag;

static void *publish_then_store(void *id)
{
    if (!id) {
        number = 1;
        atomic_store_explicit(&flag, 1, memory_order_release);
        atomic_store_explicit(&flag, 2, memory_order_relaxed); /* its own store continues it */
    } else if (atomic_load_explicit(&flag, memory_order_relaxed) == 2) {
        if (MENDED)
            atomic_fetch_add_explicit(&flag, 1, memory_order_relaxed);
        else
            atomic_store_explicit(&flag, 3, memory_order_relaxed);
    }
    return NULL;
}

PROGRAM(release_sequence)
{
    start(2, publish_then_store);
    if (atomic_load_explicit(&flag, memory_order_acquire) >= 2)
        assert(number == 1);
}

static volatile int word;

static void *add_under_assembly(void *unused)
{
    /* NOLINTNEXTLINE(bugprone-infinite-loop): the assembly changes it */
    for (int was = 1; was;) {
        if (MENDED)
            __asm__ volatile("lock; xchgl %0, %1" : "+r"(was), "+m"(word) : : "memory");
        else
            __asm__ volatile("movl %1, %0\n\tmovl $1, %1" : "=&r"(was), "+m"(word) : : "memory");
    }
    number++;
    assert(number == 1);
    number--;
    word = 0;
    return unused;
}

PROGRAM(assembly_lock)
{
    start(2, add_under_assembly);
}

static void *increment_in_assembly(void *unused)
{
    if (MENDED)
        __asm__("lock incl %0" : "+m"(number));
    else
        __asm__("incl %0" : "+m"(number));
    return unused;
}

PROGRAM(assembly_increment)
{
    start(2, increment_in_assembly);
}

/* Each has made so many accesses that they are judged in batches. */
static void *fill_half(void *id)
{
    for (int i = 0; i < 2500 + !MENDED; i++)
        numbers[id ? 4999 - i : i] = i;
    return NULL;
}

PROGRAM(in_a_long_loop)
{
    start(2, fill_half);
}

PROGRAM(after_long_work)
{
    for (int pass = 0; pass < 1000; pass++)
        for (int i = 0; i < 5000; i++)
            numbers[i] = i;
    start(2, own_generator_thread);
}

PROGRAM(after_many_threads)
{
    for (int i = 0; i < 1100; i++) {
        start(1, do_nothing);
        pthread_join(threads[--thread_count], NULL);
    }
    start(2, own_generator_thread);
}
