/* WRONG: the flag is "set" by adding one, so on every 256th pass it reads 0. Every lock is in
 * place; the fault needs the button pressed during exactly that pass. */
#include "machine.h"

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static bool strong_beam, target_in;
static uint8_t unsafe;

static void edit(bool x_rays)
{
    pthread_mutex_lock(&mutex);
    target_in = x_rays;
    half_edited();
    strong_beam = x_rays;
    pthread_mutex_unlock(&mutex);
}

static void check_turntable(bool in_place)
{
    pthread_mutex_lock(&mutex);
    unsafe = in_place ? 0 : unsafe + 1;
    pthread_mutex_unlock(&mutex);
}

static void press_fire(void)
{
    pthread_mutex_lock(&mutex);
    if (!unsafe)
        fire(strong_beam, target_in);
    pthread_mutex_unlock(&mutex);
}

void overflow(void)
{
    run_machine((struct control){edit, check_turntable, press_fire});
}
