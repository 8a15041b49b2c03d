/* harm crowd | kills COUNT | requests COUNT: none of it may leak, or wedge a peer. For Interlock
 * only. */
#include "family.h"

#include <interlock/posix.h>
#include <interlock/protocol.h>
#include <mqueue.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/msg.h>
#include <sys/sem.h>
#include <sys/shm.h>

static uint64_t state = 1;

static long pick(long count)
{
    return (long)(draw(&state) % count);
}

static void crowd(void)
{
    enum { CROWD = 500 };
    int gate[2];
    pipe(gate);
    for (int i = 0; i < CROWD; i++)
        CHILD(close(gate[1]); expect_text(gate[0], ""); _exit(1));
    close(gate[1]);
    int count = 0;
    for (int status; wait(&status) > 0;)
        count += WEXITSTATUS(status);
    printf("%d\n", count);
}

/* ---- Kills at any moment ---- */

static int set, queue, segment, file, ends[2];
static pthread_mutex_t *mutex;

static void use_everything_once(void)
{
    struct {
        long type, text;
    } letter = {getpid(), 0};
    char *memory;
    switch (pick(9)) {
    case 0:
        EXPECT(TEMP_FAILURE_RETRY(semop(set, &(struct sembuf){0, -1, SEM_UNDO}, 1)), 0);
        EXPECT(TEMP_FAILURE_RETRY(semop(set, &(struct sembuf){0, 1, SEM_UNDO}, 1)), 0);
        break;
    case 1:
        msgsnd(queue, &letter, sizeof letter.text, IPC_NOWAIT);
        msgrcv(queue, &letter, sizeof letter.text, 0, IPC_NOWAIT);
        break;
    case 2:
        EXPECT(lockf(file, F_LOCK, 0) + lockf(file, F_ULOCK, 0), 0);
        break;
    case 3:
        memory = shmat(segment, NULL, 0);
        EXPECT(memory != (char *)-1 && shmdt(memory) == 0, true);
        break;
    case 4:
        EXPECT(end_of(CHILD(if (pick(2)) execl("/bin/cat", "cat", "/dev/null", NULL))), 0);
        break;
    case 5:
        if (pthread_mutex_lock(mutex) == EOWNERDEAD)
            pthread_mutex_consistent(mutex);
        sched_yield();
        EXPECT(pthread_mutex_unlock(mutex), 0);
        break;
    case 6:
        EXPECT(write(ends[1], "x", 1) + read(ends[0], &letter, 1), 2);
        break;
    case 7:
        raise(SIGALRM);
        poll(NULL, 0, (int)pick(2));
        break;
    default: {
        int own[2];
        EXPECT(pipe(own) + close(own[0]) + close(own[1]), 0);
    }
    }
}

static void *use_everything(void *unused)
{
    for (;;)
        use_everything_once();
    return unused;
}

static void kill_a_few(void)
{
    pid_t victims[3];
    int all_gone[2];
    pipe(all_gone);
    for (size_t i = 0; i < COUNT(victims); i++) {
        pick(2);
        victims[i] =
            CHILD(pester(600); if (i == 0) start(use_everything, NULL); use_everything(NULL));
    }
    for (size_t i = 0; i < COUNT(victims); i++) {
        usleep(pick(2000));
        kill(victims[i], SIGKILL);
        EXPECT(end_of(victims[i]), -SIGKILL);
    }
    close(all_gone[1]);
    expect_text(all_gone[0], ""); /* their children too */
    close(all_gone[0]);
}

/* A process that has just ended, or was never born, may still be on its way out. */
static struct il_system_info resources(unsigned threads)
{
    struct il_system_info info;
    do {
        getppid();
        sched_yield();
        il_system_info(&info);
    } while (threads && info.threads > threads);
    getppid();
    il_system_info(&info);
    return info;
}

static void expect_no_leak(struct il_system_info before)
{
    struct il_system_info now = resources(before.threads);
    EXPECT(now.objects, before.objects);
    EXPECT(now.handles, before.handles);
    EXPECT(now.free_frames + 64 > before.free_frames, true); /* the server's heap keeps a little */
}

static void kills(long count)
{
    set = semget(IPC_PRIVATE, 1, 0600);
    queue = msgget(IPC_PRIVATE, 0600);
    segment = shmget(IPC_PRIVATE, 9000, 0600);
    file = open("/tmp/file", O_RDWR | O_CREAT, 0600);
    /* NOLINTNEXTLINE(misc-non-copyable-objects): only its size is taken */
    mutex = shared(sizeof *mutex);
    pthread_mutex_init(mutex, &(pthread_mutexattr_t){.robust = 1, .shared = 1});
    EXPECT(semctl(set, 0, SETVAL, 1) + pipe(ends), 0);
    handle(SIGALRM, do_nothing, SA_RESTART);

    struct il_system_info before = resources(0);
    while (count-- > 0)
        kill_a_few();
    expect_no_leak(before);
    struct shmid_ds status;
    EXPECT(shmctl(segment, IPC_STAT, &status) + status.shm_nattch + semctl(set, 0, GETVAL), 1);
    for (int i = 0; i < 100; i++)
        use_everything_once();
}

/* ---- Random requests, past the library ---- */

static long wild(char *arena)
{
    static const char *const texts[] = {"/tmp/a", "/tmp/a/b", "/tmp/b",   "/dev/mqueue/q",
                                        "..",     "",         "/dev/zero"};
    static const long edges[] = {-1,        AT_FDCWD, INT32_MAX, INT32_MIN, INT64_MAX,
                                 INT64_MIN, 4096,     0102,      01600,     1L << 40};
    switch (pick(8)) {
    case 0:
        return edges[pick(COUNT(edges))];
    case 1:
        return (long)texts[pick(COUNT(texts))];
    case 2:
        return (long)(arena + pick(IL_PAGE_SIZE));
    case 3:
        return (long)draw(&state);
    default:
        return pick(8);
    }
}

static void send_nonsense(void)
{
    struct il_message message = {.tag = IL_NAME_POSIX};
    il_call(IL_NAMES, &message, IL_FOREVER);
    il_handle server = message.handles[0];
    char *arena = (char *)il_memory_map(IL_PAGE_SIZE, 0);
    setsid();
    for (int round = 0; round < 500; round++) {
        struct posix_request *request = (struct posix_request *)message.data;
        arena[pick(IL_PAGE_SIZE)] = (char)pick(4);
        message = (struct il_message){.tag = pick(POSIX_SHUTDOWN + 3) - 1,
                                      .handle_count = pick(20) == 0,
                                      .handles = {server}};
        message.size = pick(20) ? offsetof(struct posix_request, enclosure.bytes)
                                : (size_t)pick(IL_MESSAGE_SIZE);
        request->thread = pick(4) ? il_thread_id() : pick(50);
        request->mask = ~0UL;
        for (int i = 0; i < POSIX_ARGUMENTS; i++)
            request->arguments[i] = wild(arena);
        if (message.tag == POSIX_kill) /* at itself or a server: its parent it could kill */
            request->arguments[0] = pick(2) ? getpid() : pick(3) + 1;
        if (message.tag == POSIX_kill && request->arguments[2] == SIGSTOP)
            continue;
        if (pick(30) == 0)
            il_send(server, &message, IL_FOREVER);
        else if (il_call(server, &message, il_now() + IL_MILLISECOND) == IL_OK &&
                 message.handle_count)
            il_close(message.handles[0]);
    }
}

static void requests(long count)
{
    EXPECT(pipe(ends), 0);
    for (; count > 0; count -= 500) {
        pick(2);
        end_of(CHILD(state = draw(&state); close(ends[0]); close(ends[1]); send_nonsense()));
        EXPECT(write(ends[1], "x", 1) + read(ends[0], &(char){0}, 1), 2);
    }
    for (pid_t server = 1; server < getpid(); server++)
        FAILS(kill(server, SIGKILL), EPERM);
}

int main(int argc, char **argv)
{
    if (argc < 3)
        crowd();
    else
        (strcmp(argv[1], "kills") == 0 ? kills : requests)((long)(state = atol(argv[2])));
    return 0;
}
