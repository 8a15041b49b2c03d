/* Order: a short wait can time out, however soon the answer would have come. */
#include "common.h"

static sem_t answered;
static atomic_int answer;

static void *reply(void *unused)
{
    answer = 1;
    sem_post(&answered);
    return unused;
}

int main(void)
{
    start(1, reply);
    struct timespec deadline;
    clock_gettime(CLOCK_REALTIME, &deadline);
    deadline.tv_sec += MENDED ? 3600 : 1;
    sem_timedwait(&answered, &deadline);
    assert(answer);
    join_all();
}
