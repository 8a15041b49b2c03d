/* Prints what the checker's hooks could spoil. A checked run has to print what an ordinary one
 * does. */
#include "../explore/common.h"

#include <stdarg.h>

struct mixed {
    double x;
    long n;
};
struct pair {
    float a, b, c;
};
struct large {
    long words[80];
};

static struct mixed mixed = {1.5, 2};
static struct pair pair = {1, 2, 3};
static struct large large = {{[79] = 7}};
static struct node {
    struct node *next;
} nodes[3000], taken, *_Atomic head;

/* The library has these names too. */
size_t strlen(const char *text)
{
    size_t length = 0;
    while (text[length])
        length++;
    return length;
}

static struct mixed combined(double scale, struct mixed m, struct pair p, int more, struct large l)
{
    return (struct mixed){scale * m.x + p.a + p.c, m.n + more + l.words[79]};
}

static double sum(int count, ...)
{
    va_list arguments;
    double total = 0;
    va_start(arguments, count);
    while (count-- > 0)
        total += va_arg(arguments, struct mixed).x;
    va_end(arguments);
    return total;
}

static void *push_all(void *unused)
{
    for (struct node *node = nodes; node < nodes + 3000; node++) {
        node->next = head;
        while (!atomic_compare_exchange_weak(&head, &node->next, node))
            continue;
    }
    return unused;
}

static int spoilt_nodes(void)
{
    int spoilt = 0;
    start(1, push_all);
    for (int got = 0; got < 3000; sched_yield()) {
        for (struct node *node = atomic_exchange(&head, NULL), *next; node; node = next, got++) {
            next = node->next;
            node->next = &taken;
        }
    }
    join_all();
    for (int i = 0; i < 3000; i++)
        spoilt += nodes[i].next != &taken;
    return spoilt;
}

static int with_flags(void)
{
    static int word = 5;
    int expected = 5;
    char swapped;
    __asm__ volatile("lock cmpxchgl %3, %1; sete %0"
                     : "=q"(swapped), "+m"(word), "+a"(expected)
                     : "r"(9)
                     : "cc");
    return 10 * word + swapped;
}

int main(void)
{
    int spoilt = spoilt_nodes(), expected = 1;
    static atomic_int word = 4;
    char *grown = NULL;
    for (int size = 1; size < 3000; size++) {
        grown = realloc(grown, size + 1); /* NOLINT(bugprone-suspicious-realloc-usage) */
        grown[size - 1] = 'x';
        grown[size] = '\0';
    }
    mixed = combined(2.25, mixed, pair, 3, large);
    errno = EDOM;
    printf("%d %g %ld %g %zu %d", spoilt, mixed.x, mixed.n, sum(2, mixed, mixed), strlen(grown),
           with_flags());
    printf(" %d", atomic_compare_exchange_strong(&word, &expected, 2));
    printf(" %d %d\n", expected, errno);
    free(grown);
}
