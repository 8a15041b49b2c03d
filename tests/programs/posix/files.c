/* Pipes, files, streams, folders and locks. It works in an empty folder, and leaves that empty. */
#include "family.h"

#include <dirent.h>
#include <limits.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/select.h>

static void pipes_keep_records_whole(void)
{
    enum { WRITERS = 4, RECORDS = 40 };
    static char record[PIPE_BUF], large[200000];
    int ends[2];
    EXPECT(pipe(ends), 0);
    for (int writer = 0; writer < WRITERS; writer++)
        CHILD(memset(record, 'a' + writer, sizeof record); for (int i = 0; i < RECORDS; i++)
                  EXPECT(write(ends[1], record, sizeof record), sizeof record));
    close(ends[1]);
    FILE *stream = fdopen(ends[0], "r");
    int count = 0;
    for (; fread(record, sizeof record, 1, stream) == 1; count++)
        EXPECT(memcmp(record, record + 1, sizeof record - 1), 0);
    EXPECT(count, WRITERS * RECORDS);
    FAILS(fseek(stream, 0, SEEK_SET), ESPIPE);
    fclose(stream);
    while (wait(NULL) > 0)
        continue;

    EXPECT(pipe(ends), 0);
    pid_t child = CHILD(for (size_t i = 0; i < sizeof large; i++) large[i] = (char)(i % 251);
                        EXPECT(write(ends[1], large, sizeof large), sizeof large));
    close(ends[1]);
    size_t total = 0;
    for (long size; (size = read(ends[0], record, 3001)) > 0; total += size)
        for (long i = 0; i < size; i++)
            EXPECT((unsigned char)record[i], (total + i) % 251);
    EXPECT(total + end_of(child) + close(ends[0]), sizeof large);
}

static void *read_a_byte(void *descriptor)
{
    return (void *)read(*(int *)descriptor, &(char){0}, 1);
}

static void waiting_for_several(void)
{
    int quiet[2], loud[2];
    EXPECT(pipe2(quiet, O_NONBLOCK) + pipe(loud), 0);
    FAILS(read_a_byte(&quiet[0]), EAGAIN);
    pthread_t reader = start(read_a_byte, &loud[0]);
    usleep(5000);
    pthread_cancel(reader);
    EXPECT(finish(reader), PTHREAD_CANCELED);

    pid_t child = CHILD(usleep(5000); write(loud[1], "x", 1));
    fd_set set;
    FD_ZERO(&set);
    FD_SET(quiet[0], &set);
    FD_SET(loud[0], &set);
    EXPECT(select(FD_SETSIZE, &set, NULL, NULL, NULL), 1);
    EXPECT(FD_ISSET(loud[0], &set) && !FD_ISSET(quiet[0], &set), true);
    EXPECT(end_of(child) + close(quiet[1]), 0);
    struct pollfd entries[] = {
        {quiet[0], POLLIN, 0}, {loud[1], POLLIN | POLLOUT, 0}, {999, POLLIN, 0}, {-1, POLLIN, 0}};
    EXPECT(poll(entries, COUNT(entries), -1), 3);
    EXPECT(entries[0].revents == POLLHUP && entries[1].revents == POLLOUT &&
               entries[2].revents == POLLNVAL,
           true);
    EXPECT(read_a_byte(&loud[0]), 1);
    EXPECT(poll(&(struct pollfd){loud[0], POLLIN, 0}, 1, 5), 0);
    EXPECT(close(quiet[0]) + close(loud[0]) + close(loud[1]), 0);
}

static void fifos_are_a_rendezvous(void)
{
    EXPECT(mkfifo("fifo", 0600), 0);
    FAILS(mkfifo("fifo", 0600), EEXIST);
    FAILS(open("fifo", O_WRONLY | O_NONBLOCK), ENXIO);
    for (int late = 0; late <= 1; late++) {
        pid_t child = CHILD(usleep(5000 * late); write(open("fifo", O_WRONLY), "through", 7));
        usleep(5000 * !late);
        int reading = open("fifo", O_RDONLY);
        expect_text(reading, "through");
        EXPECT(close(reading) + end_of(child), 0);
    }
    EXPECT(unlink("fifo"), 0);
}

static void an_offset_is_shared(void)
{
    int file = open("log", O_RDWR | O_CREAT | O_EXCL, 0666), copy = fcntl(file, F_DUPFD, 10);
    EXPECT(end_of(CHILD(write(file, "child ", 6))), 0);
    EXPECT(copy == 10 && write(copy, "parent", 6) == 6, true);
    EXPECT(end_of(CHILD(freopen("log", "a", stdout); printf("!"); exit(0))), 0);
    EXPECT(unlink("log") + lseek(file, 0, SEEK_SET), 0);
    expect_text(copy, "child parent!");
    FAILS(read(file, NULL, (lseek(file, 0, SEEK_SET), 1)), EFAULT);
    EXPECT(close(file) + close(copy), 0);
}

static void streams(void)
{
    char line[40];
    int number;
    EXPECT(fopen("none", "r") == NULL && errno == ENOENT, true);
    FILE *file = fopen("data", "w+");
    EXPECT(fprintf(file, "%d apples\nsecond line\n", 12), 22);
    EXPECT(ftell(file), 22);
    rewind(file);
    EXPECT(fscanf(file, "%d", &number) + number + ftell(file), 15);
    EXPECT(ungetc('!', file) + ftell(file), '!' + 1);
    EXPECT(fseek(file, 2, SEEK_CUR) + fputc('A', file) + fseek(file, -5, SEEK_END), 'A');
    printf("%s", fgets(line, sizeof line, file));
    EXPECT(fgetc(file) == EOF && feof(file) && fclose(file) == 0, true);
    file = fopen("data", "a+");
    printf("%s", fgets(line, sizeof line, file));
    EXPECT(fseek(file, 0, SEEK_SET) == 0 && fputs("end", file) >= 0 && ftell(file) == 25, true);
    fclose(file);
    file = fopen("data", "r");
    EXPECT(fputc('x', file) == EOF && ferror(file) && fclose(file) == 0 && remove("data") == 0,
           true);

    file = tmpfile();
    for (int i = 0; i < 5000; i++)
        fwrite(&i, sizeof i, 1, file);
    EXPECT(fseek(file, 4 * 4321L, SEEK_SET) + fread(&number, sizeof number, 1, file), 1);
    EXPECT(number + fclose(file), 4321);
    char pattern[] = "/tmp/interlock-test-XXXXXX";
    int descriptor = mkstemp(pattern);
    EXPECT(dprintf(descriptor, "%d", 123) + close(descriptor) + unlink(pattern), 3);
}

static void folders(void)
{
    struct stat status;
    char before[PATH_MAX], within[PATH_MAX];
    umask(027);
    EXPECT(mkdir("a", 0777) + mkdir("a/b", 0777) + close(creat("a/b/f", 0666)) +
               truncate("a/b/f", 5000),
           0);
    EXPECT(stat("a/./b/../b//f", &status), 0);
    EXPECT(status.st_mode == (S_IFREG | 0640) && status.st_size == 5000 && status.st_nlink == 1,
           true);
    FAILS(rmdir("a"), ENOTEMPTY);
    FAILS(rename("a", "a/b/c"), EINVAL);
    FAILS(open("a/b/f/", O_RDONLY), ENOTDIR);
    EXPECT(getcwd(before, sizeof before) && chdir("a/b") == 0 && rename("../../a", "../../z") == 0,
           true);
    puts(getcwd(within, sizeof within) + strlen(before));
    struct dirent **entries;
    for (int i = 0, count = scandir(".", &entries, NULL, alphasort); i < count; i++)
        printf("%s %d\n", entries[i]->d_name, entries[i]->d_type == DT_DIR);
    EXPECT(unlink("f") + chdir(before) + rmdir("z/b") + rmdir("z"), 0);
}

static int lock(int file, int command, short type, off_t start, off_t length)
{
    return fcntl(file, command, &(struct flock){.l_type = type, .l_start = start, .l_len = length});
}

static void locks(void)
{
    int file = open("locked", O_RDWR | O_CREAT, 0600), ends[2];
    EXPECT(lock(file, F_SETLK, F_WRLCK, 0, 100) + lock(file, F_SETLK, F_UNLCK, 40, 20) + pipe(ends),
           0);
    EXPECT(
        end_of(CHILD(
            struct flock found = {.l_type = F_RDLCK, .l_start = 50}; fcntl(file, F_GETLK, &found);
            EXPECT(found.l_start == 60 && found.l_len == 40 && found.l_pid == getppid(), true);
            FAILS(lock(file, F_SETLK, F_RDLCK, 39, 2), EAGAIN);
            EXPECT(lock(file, F_SETLK, F_WRLCK, 40, 20), 0))),
        0);

    /* Whichever comes second is told of the deadlock. */
    pid_t child = CHILD(lock(file, F_SETLK, F_WRLCK, 200, 1); write(ends[1], "x", 1);
                        _exit(lock(file, F_SETLKW, F_WRLCK, 0, 1) < 0 && errno == EDEADLK));
    read_a_byte(&ends[0]);
    bool was_told = lock(file, F_SETLKW, F_WRLCK, 200, 1) < 0 && errno == EDEADLK;
    close(open("locked", O_RDONLY)); /* which gives up all of ours */
    EXPECT(was_told + end_of(child), 1);

    int *count = shared(sizeof *count);
    for (int i = 0; i < 4; i++)
        CHILD(int own = open("locked", O_RDONLY); for (int round = 0; round < 25; round++) {
            EXPECT(flock(own, LOCK_EX), 0);
            int seen = *count;
            sched_yield();
            *count = seen + 1;
            flock(own, LOCK_UN);
        });
    while (wait(NULL) > 0)
        continue;
    EXPECT(*count + close(file) + unlink("locked"), 100);
}

static void mapped_files(void)
{
    int file = open("mapped", O_RDWR | O_CREAT, 0600), reading = open("mapped", O_RDONLY);
    EXPECT(ftruncate(file, 3L * 4096) + pwrite(file, "abc", 3, 4096), 3);
    char *common = mmap(NULL, 8192, PROT_READ | PROT_WRITE, MAP_SHARED, file, 4096);
    char *own = mmap(NULL, 4096, PROT_READ | PROT_WRITE, MAP_PRIVATE, reading, 4096);
    FAILS(mmap(NULL, 4096, PROT_WRITE, MAP_SHARED, reading, 0), EACCES);
    own[0] = 'X';
    EXPECT(pwrite(file, "far", 3, 1 << 20), 3);
    EXPECT(end_of(CHILD(common[1] = 'B')), 0);
    char text[4] = "";
    EXPECT(pread(reading, text, 3, 4096) + msync(common, 4096, MS_SYNC) +
               munmap(common + 4096, 4096),
           3);
    printf("%s %s %s\n", text, own, common);
    EXPECT(munmap(common, 4096) + close(file) + close(reading) + unlink("mapped"), 0);
}

static int count_descriptors(int sought)
{
    DIR *folder = opendir("/proc/self/fd");
    struct stat status;
    int count = 0;
    for (const struct dirent *entry; (entry = readdir(folder)) != NULL;) {
        EXPECT(fstatat(dirfd(folder), entry->d_name, &status, AT_SYMLINK_NOFOLLOW), 0);
        count +=
            S_ISLNK(status.st_mode) && (sought < 0 || strtol(entry->d_name, NULL, 10) == sought);
    }
    closedir(folder);
    return count;
}

static void a_process_can_list_its_descriptors(void)
{
    int before = count_descriptors(-1), ends[2];
    EXPECT(pipe(ends) + dup2(ends[1], 77) + close(ends[1]), 77);
    EXPECT(count_descriptors(-1), before + 2);
    EXPECT(count_descriptors(77), 1);
    int again = open("/proc/self/fd/77", O_WRONLY);
    EXPECT(write(again, "x", 1) + close(again) + close(77), 1);
    expect_text(ends[0], "x");
    FAILS(open("/proc/self/fd/77", O_WRONLY | O_CREAT, 0600), ENOENT);
    EXPECT(close(ends[0]), 0);
}

int main(void)
{
    RUN(pipes_keep_records_whole);
    RUN(waiting_for_several);
    RUN(fifos_are_a_rendezvous);
    RUN(an_offset_is_shared);
    RUN(streams);
    RUN(folders);
    RUN(locks);
    RUN(mapped_files);
    RUN(a_process_can_list_its_descriptors);
    return 0;
}
