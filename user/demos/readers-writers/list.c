/* Where the problem turns up in practice: a sorted list that is searched more often than changed.
 * Under a mutex, searches wait for each other. Under a read-write lock they overlap. */
#include <pthread.h>

#include "database.h"

struct node {
    int key;
    struct node *next;
};

static struct node last = {THREAD_LIMIT, NULL}, nodes[THREAD_LIMIT];
static struct node *head = &last;

/* Each writer inserts its own key, or removes it if it is there. */
static void change(void)
{
    struct node *mine = &nodes[self->number], **link = &head;
    while ((*link)->key < self->number)
        link = &(*link)->next;
    write_database();
    if (*link == mine) {
        *link = mine->next;
    } else {
        *mine = (struct node){self->number, *link};
        *link = mine;
    }
}

static void search(void)
{
    struct node *node = head;
    read_database();
    for (; node != &last; node = node->next)
        require(node->next && node->key < node->next->key, "the list is torn after %d", node->key);
}

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

static void search_under_mutex(void)
{
    pthread_mutex_lock(&mutex);
    search();
    pthread_mutex_unlock(&mutex);
}

static void change_under_mutex(void)
{
    pthread_mutex_lock(&mutex);
    change();
    pthread_mutex_unlock(&mutex);
}

static pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;

static void search_under_rwlock(void)
{
    pthread_rwlock_rdlock(&rwlock);
    search();
    pthread_rwlock_unlock(&rwlock);
}

static void change_under_rwlock(void)
{
    pthread_rwlock_wrlock(&rwlock);
    change();
    pthread_rwlock_unlock(&rwlock);
}

void with_list(void)
{
    report("Under a mutex:");
    visit_database(search_under_mutex, change_under_mutex);
    report("Under a read-write lock:");
    run_database(search_under_rwlock, change_under_rwlock);
}
