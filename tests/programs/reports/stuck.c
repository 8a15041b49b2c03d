/* Waits in the way that its argument names. Tests find lines by their comments. */
#include <interlock.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static struct {
    int padding;
    pthread_cond_t changed[2][3];
} board;
static il_handle left, right, met;

static void *take_right_then_left(void *unused)
{
    il_thread_set_name(il_thread_self(), "rival <&>");
    il_mutex_lock(right); /* takes right */
    il_semaphore_up(met);
    il_mutex_lock(left); /* wants left */
    return unused;
}

static void *tick(void *unused)
{
    usleep(300000);
    fprintf(stderr, "still ticking\n");
    return unused;
}

static void *lock_it(void *unused)
{
    pthread_mutex_lock(&mutex); /* crowd */
    return unused;
}

static void crowd_behind_the_dead(void)
{
    pthread_t thread;
    pthread_create(&thread, NULL, lock_it, NULL);
    pthread_join(thread, NULL);
    for (int i = 0; i < 11; i++)
        pthread_create(&thread, NULL, lock_it, NULL);
    pthread_join(thread, NULL);
}

static void kernel_objects(void)
{
    pthread_t thread;
    left = il_mutex_create("left", 0);
    right = il_mutex_create(NULL, 0); /* makes right */
    met = il_semaphore_create("met", 0);
    il_mutex_lock(left); /* takes left */
    pthread_create(&thread, NULL, take_right_then_left, NULL);
    il_semaphore_down(met);
    il_mutex_lock(right); /* wants right */
}

int main(int argc, char **argv)
{
    const char *how = argc > 1 ? argv[1] : "";
    if (strcmp(how, "kernel") == 0)
        kernel_objects();
    if (strcmp(how, "crowd") == 0)
        crowd_behind_the_dead();
    if (strcmp(how, "lost") == 0) {
        pthread_cond_signal(&board.changed[1][2]);
        pthread_mutex_lock(&mutex);
        pthread_cond_wait(&board.changed[1][2], &mutex); /* lost */
    }
    if (strcmp(how, "heap") == 0) {
        sem_t *semaphore = malloc(sizeof *semaphore);
        sem_init(semaphore, 0, 0);
        sem_wait(semaphore); /* heap */
        free(semaphore);
    }
    if (strcmp(how, "self") == 0) {
        pthread_t thread;
        pthread_mutex_lock(&mutex); /* once */
        pthread_create(&thread, NULL, tick, NULL);
        pthread_mutex_lock(&mutex); /* twice */
    }
    if (strcmp(how, "input") == 0) {
        printf("ready\n");
        return getchar();
    }
    if (strcmp(how, "timed") == 0)
        return il_semaphore_down_until(il_semaphore_create("", 0), il_now() + IL_SECOND / 3) !=
               IL_TIMED_OUT;
    return 0;
}
