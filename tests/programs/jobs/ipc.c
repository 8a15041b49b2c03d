/* System V's objects, and POSIX's queues. */
#include <mqueue.h>
#include <sys/msg.h>

#include "job.h"

static int set, queue, *counter;

static void take_both(int first)
{
    change(set, first, -1);
    change(set, !first, -1);
    change(set, !first, +1);
    change(set, first, +1);
}

static void forwards(void)
{
    take_both(0);
}

static void backwards(void)
{
    take_both(!mended);
}

static void make_pair(void)
{
    set = semget(IPC_PRIVATE, 2, 0600); /* makes the pair */
    semctl(set, 0, SETALL, (unsigned short[]){1, 1});
}

static void nobody_waits(void)
{
    make_pair();
    start(forwards);
    start(backwards);
}

static void killed_after_a_while(void)
{
    make_pair();
    pid_t first = start(forwards), second = start(backwards);
    sleep(5);
    kill(first, SIGTERM);
    kill(second, SIGTERM);
    wait_for_all();
    semctl(set, 0, IPC_RMID);
}

static void count_under_lock(void)
{
    change(set, 0, -1);
    ++*counter; /* counts */
    change(set, 0, +1);
}

static void count_under_other_lock(void)
{
    change(set, !mended, -1);
    ++*counter;
    change(set, !mended, +1);
}

static void other_semaphore(void)
{
    make_pair();
    counter = shared_memory(sizeof *counter);
    start(count_under_lock);
    start(count_under_other_lock);
    wait_for_all();
    semctl(set, 0, IPC_RMID);
}

static void find_and_count(void)
{
    set = semget(42, 1, IPC_CREAT | (mended ? IPC_EXCL : 0) | 0600);
    if (set >= 0)
        semctl(set, 0, SETVAL, 1);
    set = semget(42, 1, 0);
    count_under_lock();
}

static void initialized_twice(void)
{
    counter = shared_memory(sizeof *counter);
    start(find_and_count);
    find_and_count();
    wait_for_all();
    semctl(set, 0, IPC_RMID);
}

struct message {
    long type;
    pid_t asker;
};

static void ask(void)
{
    struct message message = {1, getpid()};
    msgsnd(queue, &message, sizeof message.asker, 0);
    msgrcv(queue, &message, sizeof message.asker, mended ? getpid() : 2, 0);
    assert(message.asker == getpid()); /* checks the answer */
}

static void answer_to_another(void)
{
    queue = msgget(IPC_PRIVATE, 0600);
    start(ask);
    start(ask);
    for (int i = 0; i < 2; i++) {
        struct message message;
        msgrcv(queue, &message, sizeof message.asker, 1, 0);
        message.type = mended ? message.asker : 2;
        msgsnd(queue, &message, sizeof message.asker, 0);
    }
    wait_for_all();
    msgctl(queue, IPC_RMID, NULL);
}

static mqd_t jobs;

static void work(void)
{
    struct mq_attr attributes;
    char job[8];
    while (mended || (mq_getattr(jobs, &attributes) == 0 && attributes.mq_curmsgs > 0))
        if (mq_receive(jobs, job, sizeof job, NULL) < 0) /* takes a job */
            return;
}

static void looks_then_receives(void)
{
    jobs = mq_open("/jobs", O_CREAT | O_RDWR | (mended ? O_NONBLOCK : 0), 0600,
                   &(struct mq_attr){.mq_maxmsg = 2, .mq_msgsize = 8});
    mq_send(jobs, "job", 4, 0);
    start(work);
    start(work);
    wait_for_all();
    mq_unlink("/jobs");
}

static void end_at_once(void)
{
    change(set, 0, +1);
}

static void any_child(void)
{
    set = semget(IPC_PRIVATE, 1, 0600);
    pid_t first = start(end_at_once);
    waitid(P_PID, first, NULL, WEXITED | WNOWAIT);
    waitid(P_PID, start(end_at_once), NULL, WEXITED | WNOWAIT);
    pid_t ended = waitpid(mended ? first : -1, NULL, 0); /* reaps */
    assert(ended == first);
    wait_for_all();
    semctl(set, 0, IPC_RMID);
}

static void take_turn(void)
{
    change(set, mended && counter[0] != getpid(), -1);
    counter[1] = counter[1] ? counter[1] : getpid();
    change(set, mended, +1);
}

static void any_waiter(void)
{
    set = semget(IPC_PRIVATE, 2, 0600);
    counter = shared_memory(2 * sizeof *counter);
    if (fork() == 0) {
        counter[0] = getpid();
        take_turn();
        exit(0);
    }
    while (semctl(set, 0, GETNCNT) < 1)
        continue;
    start(take_turn);
    while (semctl(set, mended, GETNCNT) < 2 - mended)
        continue;
    change(set, 0, +1);
    wait_for_all();
    assert(counter[1] == counter[0]);
    semctl(set, 0, IPC_RMID);
}

CASES(CASE(nobody_waits), CASE(killed_after_a_while), CASE(other_semaphore),
      CASE(initialized_twice), CASE(answer_to_another), CASE(looks_then_receives), CASE(any_child),
      CASE(any_waiter))
