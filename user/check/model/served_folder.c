/* The server's world: the host's folder. The first run to want a part of it asks the real server,
 * and keeps the answer for the others. Changes go nowhere. */
#include <dirent.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>

#include "../../servers/posix/core/world.h"
#include "../../servers/window.h"
#include "../base/job.h"
#include "served.h"
#include "world.h"

struct answer {
    size_t size; /* of this record */
    int64_t verb, offset, result;
    char path[]; /* and behind its zero, the data */
};

static il_handle real_server PER_PROCESS;

static long ask_really(struct posix_call *call)
{
    il_handle ours = __posix_server;
    __posix_server = real_server;
    is_outside = outcome->is_reading = true;
    long result = REAL(__posix_call)(call);
    is_outside = outcome->is_reading = false;
    real_server = __posix_server;
    __posix_server = ours;
    return result;
}
#define ASK_REALLY(...) ask_really(&(struct posix_call){REQUEST(__VA_ARGS__)})

static long list(long folder, const struct host_request *request, struct host_entry *entries)
{
    long skipped = request->offset / (long)sizeof *entries + 2; /* . and .. come first */
    long count = 0, room = request->size / (long)sizeof *entries;
    struct dirent entry;
    struct stat status;
    while (count < room && ASK_REALLY(read_folder, folder, &entry) > 0) {
        if (skipped-- > 0 || ASK_REALLY(stat, folder, entry.d_name, &status) < 0)
            continue;
        entries[count] =
            (struct host_entry){status.st_mode, status.st_size, status.st_mtime * IL_SECOND, ""};
        strlcpy(entries[count++].name, entry.d_name, sizeof entries->name);
    }
    return count * (long)sizeof *entries;
}

static long fetch(const struct host_request *request, const char *path, void *data)
{
    long file = ASK_REALLY(open, AT_FDCWD, *path ? path : ".", O_RDONLY);
    if (file < 0)
        return file;
    long result = request->verb == HOST_LIST
                      ? list(file, request, data)
                      : ASK_REALLY(read, file, data, request->size, request->offset);
    ASK_REALLY(close, file);
    return result;
}

static struct answer *find(char *answers, const struct host_request *request, const char *path)
{
    struct answer *answer = (struct answer *)answers;
    while ((char *)answer < answers + kept_input->answers_size &&
           (answer->verb != request->verb || answer->offset != request->offset ||
            REAL(strcmp)(answer->path, path) != 0))
        answer = (struct answer *)((char *)answer + answer->size);
    return answer;
}

static void add(struct answer *answer, const struct host_request *request, const char *path,
                size_t path_size)
{
    *answer = (struct answer){0, request->verb, request->offset,
                              fetch(request, path, answer->path + path_size)};
    REAL(memcpy)(answer->path, path, path_size);
    answer->size =
        (sizeof *answer + path_size + (answer->result > 0 ? answer->result : 0) + 7) & -8UL;
    kept_input->answers_size += answer->size;
}

long world_ask_host(const struct host_request *request, const char *path, const char *other_path,
                    void *data)
{
    (void)other_path;
    if (request->verb != HOST_LIST && request->verb != HOST_READ)
        return 0;
    if (request->verb == HOST_READ)
        assume(ASSUMES_input, self->next.site);

    size_t path_size = REAL(strlen)(path) + 1;
    size_t size = kept_input->answers_size + sizeof(struct answer) + path_size + request->size;
    long answers = REAL(il_shared_map_part)(handed[JOB_FILES], 0, size);
    if (answers < 0)
        refuse("reads more of its folder than there is memory for; try --memory");
    struct answer *answer = find((char *)answers, request, path);
    if ((char *)answer == (char *)answers + kept_input->answers_size)
        add(answer, request, path, path_size);
    long result = answer->result;
    REAL(memcpy)(data, answer->path + path_size, result > 0 ? result : 0);
    REAL(il_memory_unmap)((void *)answers, size);
    return result;
}
