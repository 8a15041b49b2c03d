/* random SEED COUNT: random calls that never wait, each with its result. Another system must print
 * the same. It works in an empty folder. */
#include "family.h"

#include <dirent.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/msg.h>
#include <sys/sem.h>

static uint64_t state;
static int set, queue;

static int pick(int count)
{
    return (int)(draw(&state) % count);
}

#define ONE_OF(...) ((const int[]){__VA_ARGS__}[pick(COUNT(((int[]){__VA_ARGS__})))])

/* `a` to `d` are drawn beforehand, since C leaves the order of arguments open. */
#define SHOW(call) (errno = 0, show(#call, (long)(call)))

static long show(const char *text, long result)
{
    printf("%.*s %ld %d\n", (int)strcspn(text, "("), text, result, result < 0 ? errno : 0);
    return result;
}

static void show_bytes(const char *bytes, long size)
{
    unsigned sum = 0;
    for (long i = 0; i < size; i++)
        sum = sum * 31 + (unsigned char)bytes[i];
    printf("  %x\n", sum);
}

static const char *path(void)
{
    static const char *const paths[] = {"a",   "b",     "c",   "d",      "d/a",
                                        "d/e", "d/e/a", "a/b", "d/../b", "./d//e"};
    return paths[pick(COUNT(paths))];
}

static char bytes[6000];

static void name_call(void)
{
    const char *one = path(), *other = path();
    int flags = ONE_OF(O_RDONLY, O_WRONLY, O_RDWR, O_RDWR);
    flags |= ONE_OF(0, O_CREAT, O_CREAT, O_CREAT | O_EXCL, O_APPEND, O_CLOEXEC) | O_NONBLOCK;
    flags |= flags & O_ACCMODE && pick(4) == 0 ? O_TRUNC : 0;
    struct stat status;
    struct dirent **entries;
    switch (pick(12)) {
    case 0:
        SHOW(mkdir(one, 0755));
        break;
    case 1:
        SHOW(rmdir(one));
        break;
    case 2:
        SHOW(unlink(one));
        break;
    case 3:
        SHOW(rename(one, other));
        break;
    case 4:
        if (pick(3) == 0)
            SHOW(mkfifo(one, 0644));
        break;
    case 5:
        if (SHOW(stat(one, &status)) == 0)
            printf("  %o %ld\n", status.st_mode, S_ISREG(status.st_mode) ? status.st_size : 0);
        break;
    case 6:
        SHOW(scandir(one, &entries, NULL, alphasort));
        break;
    default:
        if (SHOW(open(one, flags, 0644)) > 10)
            close(11);
    }
}

static void descriptor_call(void)
{
    int one = 3 + pick(9), other = 3 + pick(8), size = 1 + pick(pick(2) ? 20 : sizeof bytes),
        ends[2];
    int offset = pick(9000) - 100, whence = pick(3), kind = ONE_OF(LOCK_SH, LOCK_EX, LOCK_UN);
    struct stat status = {0};
    struct pollfd entry = {one, POLLIN | POLLOUT, 0};
    if (fstat(one, &status) == 0 && S_ISDIR(status.st_mode)) /* its offsets are the system's own */
        whence = -1;
    switch (pick(14)) {
    case 0:
        SHOW(close(one));
        break;
    case 1:
        SHOW(dup2(one, other));
        break;
    case 2:
        if (pick(3) == 0 && SHOW(pipe2(ends, O_NONBLOCK)) == 0)
            printf("  %d %d %d %d\n", ends[0], ends[1], close(11), close(12));
        break;
    case 3:
    case 4:
        for (int i = 0; i < size; i++)
            bytes[i] = (char)(i + offset);
        SHOW(write(one, bytes,
                   S_ISFIFO(status.st_mode) ? size % 200 + 1 : size)); /* room is not fixed */
        break;
    case 5:
    case 6:
        show_bytes(bytes, SHOW(read(one, bytes, size)));
        break;
    case 7:
        show_bytes(bytes, SHOW(pread(one, bytes, size, abs(offset))));
        break;
    case 8:
        SHOW(lseek(one, offset, whence));
        break;
    case 9:
        SHOW(ftruncate(one, abs(offset)));
        break;
    case 10:
        SHOW(fcntl(one, F_SETFL, O_NONBLOCK | (size % 2 ? O_APPEND : 0)));
        printf("  %d %d\n", fcntl(one, F_GETFD), fcntl(one, F_GETFL) & (O_ACCMODE | O_APPEND));
        break;
    case 11:
        SHOW(flock(one, kind | LOCK_NB));
        break;
    case 12:
        SHOW(poll(&entry, 1, 0));
        printf("  %x\n", entry.revents);
        break;
    default:
        SHOW(fcntl(one, F_SETLK,
                   &(struct flock){.l_type = (short)(size % 3),
                                   .l_whence = (short)whence,
                                   .l_start = offset,
                                   .l_len = size - 50}));
    }
}

static void print_signal(int number, siginfo_t *info, void *context)
{
    (void)context;
    sigset_t now;
    sigprocmask(0, NULL, &now);
    printf("  handler %d %d %d %d\n", number,
           info->si_code == SI_QUEUE ? info->si_value.sival_int : 0, sigismember(&now, number),
           sigismember(&now, SIGUSR2));
}

static void signal_call(void)
{
    int number = ONE_OF(SIGUSR1, SIGUSR2, SIGURG, SIGRTMIN, SIGRTMIN + 1), value = pick(1000);
    sigset_t some = only(ONE_OF(SIGUSR1, SIGUSR2, SIGURG, SIGRTMIN, SIGRTMIN + 1));
    struct sigaction action = {.sa_sigaction = print_signal,
                               .sa_mask = some,
                               .sa_flags = SA_SIGINFO | ONE_OF(0, 0, SA_NODEFER)};
    switch (pick(8)) {
    case 0:
        if (value % 4 == 0)
            action.sa_handler = number == SIGURG ? SIG_DFL : SIG_IGN;
        SHOW(sigaction(number, &action, NULL));
        break;
    case 1:
    case 2:
        sigaddset(&some, number);
        SHOW(sigprocmask(ONE_OF(SIG_BLOCK, SIG_UNBLOCK, SIG_SETMASK), &some, NULL));
        break;
    case 3:
        SHOW(kill(getpid(), number));
        break;
    case 4:
        SHOW(raise(number));
        break;
    case 5:
        SHOW(sigqueue(getpid(), number, (union sigval){value}));
        break;
    case 6:
        sigpending(&some);
        SHOW(sigismember(&some, number));
        break;
    default:
        SHOW(sigtimedwait(&some, NULL, &(struct timespec){0}));
    }
}

static void system_v_call(void)
{
    struct sembuf operations[3];
    for (size_t i = 0; i < COUNT(operations); i++) {
        operations[i].sem_num = pick(20) ? pick(3) : 3;
        operations[i].sem_op = (short)(pick(30) ? pick(5) - 2 : 30000);
        operations[i].sem_flg = (short)ONE_OF(IPC_NOWAIT, IPC_NOWAIT | SEM_UNDO);
    }
    static struct {
        long type;
        char text[5000];
    } letter;
    int count = 1 + pick(3), size = pick(2) ? pick(10) : pick(sizeof letter.text),
        type = pick(9) - 4;
    int flags = ONE_OF(0, MSG_NOERROR, MSG_NOERROR, MSG_EXCEPT) | IPC_NOWAIT;
    unsigned short values[3];
    struct msqid_ds status;
    switch (pick(8)) {
    case 0:
    case 1:
        SHOW(semop(set, operations, count));
        break;
    case 2:
        SHOW(semctl(set, count, SETVAL, type));
        break;
    case 3:
        EXPECT(semctl(set, 0, GETALL, values) + msgctl(queue, IPC_STAT, &status), 0);
        printf("  %d %d %d %lu\n", values[0], values[1], values[2], status.msg_qnum);
        break;
    case 4:
    case 5:
        letter.type = abs(type);
        memset(letter.text, size, size);
        SHOW(msgsnd(queue, &letter, size, IPC_NOWAIT));
        break;
    default:
        show_bytes((char *)&letter, SHOW(msgrcv(queue, &letter, size, type, flags)) + 1);
    }
}

int main(int argc, char **argv)
{
    state = argc == 3 ? atol(argv[1]) : 0;
    setvbuf(stdout, NULL, _IOFBF, BUFSIZ);
    for (int number = 1; number <= 3; number++)
        signal(number == 1 ? SIGPIPE : number == 2 ? SIGUSR1 : SIGUSR2, SIG_IGN);
    signal(SIGRTMIN, SIG_IGN);
    signal(SIGRTMIN + 1, SIG_IGN);
    umask(022);
    for (int descriptor = 3; descriptor < 20; descriptor++)
        close(descriptor);
    set = semget(IPC_PRIVATE, 3, 0600);
    queue = msgget(IPC_PRIVATE, 0600);
    for (long left = argc == 3 ? atol(argv[2]) : 0; left > 0; left--)
        ((void (*[])(void)){name_call, descriptor_call, descriptor_call, signal_call,
                            system_v_call})[pick(5)]();
    return semctl(set, 0, IPC_RMID) + msgctl(queue, IPC_RMID, NULL);
}
