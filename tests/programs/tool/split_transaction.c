/* Reads in one transaction and writes in another. A kept token needs this code as it is. */
#include <assert.h>
#include <pthread.h>
#include <sync/stm.h>
static stm_word w;
static void get(void *p)
{
    *(long *)p = stm_read(&w);
}
static void set(void *p)
{
    stm_write(&w, *(long *)p + 1);
}
static void inner(void *p)
{
    (void)p;
    stm_write(&w, 99);
    stm_abort();
}
static void set2(void *p)
{
    stm_atomically(inner, p);
    set(p);
}
static void *t(void *a)
{
    for (int i = 0; i < 2; i++) {
        long v;
        stm_atomically(get, &v);
        stm_atomically(set2, &v);
    }
    return a;
}
int main(void)
{
    pthread_t a, b;
    pthread_create(&a, 0, t, 0);
    pthread_create(&b, 0, t, 0);
    pthread_join(a, 0);
    pthread_join(b, 0);
    assert(w == 4);
}
