/* Streams on files: opening and seeking. */
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>

#include "../posix/files.h"
#include "stream.h"

enum { FILE_BUFFER_SIZE = 4096 };

/* -1 for a mode that is none. */
static int flags_for(const char *mode)
{
    if (!*mode || !strchr("rwa", *mode))
        return fail(EINVAL);
    int flags = *mode == 'r' ? 0 : O_CREAT | (*mode == 'w' ? O_TRUNC : O_APPEND);
    flags |= strchr(mode, '+') ? O_RDWR : *mode == 'r' ? O_RDONLY : O_WRONLY;
    return flags | (strchr(mode, 'x') ? O_EXCL : 0) | (strchr(mode, 'e') ? O_CLOEXEC : 0);
}

static void attach(FILE *stream, int descriptor, int flags)
{
    stream->descriptor = descriptor;
    stream->can_read = (flags & O_ACCMODE) != O_WRONLY;
    stream->can_write = (flags & O_ACCMODE) != O_RDONLY;
    stream->appends = flags & O_APPEND;
    stream->is_writing = stream->at_end = stream->failed = stream->lost_output = false;
    stream->start = stream->end = stream->child = 0;
    if (stream->appends && !stream->can_read)
        ASK(seek, descriptor, 0, SEEK_END);
}

/* Records are used again and never freed, so the list of them can be walked without a lock. */
static FILE *take_record(void)
{
    for (FILE *stream = stderr->next; stream; stream = stream->next)
        if (__atomic_exchange_n(&stream->is_spare, false, __ATOMIC_ACQUIRE))
            return stream;
    FILE *stream = calloc(1, sizeof(struct __stream) + FILE_BUFFER_SIZE);
    if (!stream)
        return NULL;
    stream->sink = stderr->sink;
    stream->buffer = (char *)(stream + 1);
    stream->size = FILE_BUFFER_SIZE;
    while (!__atomic_compare_exchange_n(&stderr->next, &stream->next, stream, false,
                                        __ATOMIC_RELEASE, __ATOMIC_RELAXED))
        continue;
    return stream;
}

FILE *__stream_open(int descriptor, int flags)
{
    FILE *stream = take_record();
    if (stream) {
        stream->mode = _IOFBF;
        attach(stream, descriptor, flags);
    }
    return stream;
}

/* Takes over the descriptor, which may be -1. */
static FILE *open_or_close(int descriptor, int flags)
{
    FILE *stream = descriptor < 0 ? NULL : __stream_open(descriptor, flags);
    if (!stream && descriptor >= 0)
        ASK(close, descriptor);
    return stream;
}

FILE *fopen(const char *path, const char *mode)
{
    int flags = flags_for(mode);
    return flags < 0 ? NULL : open_or_close(__open(AT_FDCWD, path, flags, DEFFILEMODE), flags);
}

FILE *tmpfile(void)
{
    char path[] = P_tmpdir "/fileXXXXXX";
    int descriptor = __create_unique(path, false);
    if (descriptor >= 0)
        ASK(unlink, AT_FDCWD, path, false);
    return open_or_close(descriptor, O_RDWR);
}

FILE *fdopen(int descriptor, const char *mode)
{
    int flags = flags_for(mode), present = flags < 0 ? -1 : (int)DO(fcntl, descriptor, F_GETFL);
    if (present < 0 ||
        fail_if((present & O_ACCMODE) == O_RDWR || (present & O_ACCMODE) == (flags & O_ACCMODE)
                    ? 0
                    : EINVAL))
        return NULL;
    if (flags & O_APPEND)
        ASK(fcntl, descriptor, F_SETFL, present | O_APPEND);
    return __stream_open(descriptor, flags);
}

/* The stream keeps its descriptor's number, so stdout's children write there too. */
FILE *freopen(const char *path, const char *mode, FILE *stream)
{
    __stream_lock(stream);
    __stream_flush(stream);
    __stream_unlock(stream);
    int flags = flags_for(mode), old = stream->descriptor;
    int descriptor = flags < 0 ? -1 : path ? __open(AT_FDCWD, path, flags, DEFFILEMODE) : old;
    if (descriptor < 0) {
        int error = errno;
        __stream_close(stream);
        return fail(error), NULL;
    }
    if (old >= 0 && descriptor != old) {
        ASK(dup, descriptor, old, flags & O_CLOEXEC);
        ASK(close, descriptor);
    }
    __stream_lock(stream);
    attach(stream, old >= 0 ? old : descriptor, flags);
    __stream_unlock(stream);
    return stream;
}

static int seek(FILE *stream, off_t offset, int whence)
{
    __stream_lock(stream);
    if (whence == SEEK_CUR && !stream->is_writing)
        offset -= (off_t)(stream->end - stream->start);
    bool has_moved = (!stream->is_writing || __stream_flush(stream)) &&
                     DO(seek, stream->descriptor, offset, whence) >= 0;
    if (has_moved) {
        stream->start = stream->end = 0;
        stream->at_end = stream->is_writing = false;
    }
    __stream_unlock(stream);
    return has_moved ? 0 : -1;
}

static off_t tell(FILE *stream)
{
    __stream_lock(stream);
    off_t buffered = (off_t)(stream->end - stream->start);
    off_t place = DO(seek, stream->descriptor, 0,
                     stream->is_writing && stream->appends && buffered ? SEEK_END : SEEK_CUR);
    if (place >= 0)
        place += stream->is_writing ? buffered : -buffered;
    __stream_unlock(stream);
    return place;
}

int fseek(FILE *stream, long offset, int whence)
{
    return seek(stream, offset, whence);
}

int fseeko(FILE *stream, off_t offset, int whence)
{
    return seek(stream, offset, whence);
}

int fsetpos(FILE *stream, const fpos_t *place)
{
    return seek(stream, *place, SEEK_SET);
}

void rewind(FILE *stream)
{
    seek(stream, 0, SEEK_SET);
    stream->at_end = stream->failed = false;
}

long ftell(FILE *stream)
{
    return tell(stream);
}

off_t ftello(FILE *stream)
{
    return tell(stream);
}

int fgetpos(FILE *stream, fpos_t *place)
{
    return (*place = tell(stream)) < 0 ? -1 : 0;
}
