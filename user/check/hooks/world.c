/* The world outside the program: ids, the standard streams and the name server. */
#define _GNU_SOURCE
#include "../model/world.h"

#include <string.h>
#include <unistd.h>

#include "../model/processes.h"
#include "call.h"
#include "processes.h"
#include "streams.h"

pid_t WRAP(getpid)(void)
{
    if (!scheduled)
        return REAL(getpid)();
    world_is_asked(0);
    return own_process ? own_process->id : world_process_id();
}

pid_t WRAP(gettid)(void)
{
    if (!scheduled)
        return REAL(gettid)();
    return WRAP(getpid)() + (pid_t)(self->number - (own_process ? own_process->first_thread : 1));
}

/* ---- Streams ---- */

long WRAP(il_stream_write)(il_handle stream, const void *data, size_t size)
{
    if (begin_output("il_stream_write", RETURN_SITE, NULL))
        reads(data, size);
    return scheduled ? world_output(stream, data, size) : REAL(il_stream_write)(stream, data, size);
}

long WRAP(il_stream_read)(il_handle stream, void *data, size_t size, il_time deadline)
{
    bool is_watched = begin_input("il_stream_read", RETURN_SITE, NULL);
    long count = scheduled ? world_input(stream, data, size)
                           : REAL(il_stream_read)(stream, data, size, deadline);
    if (is_watched && count > 0)
        writes(data, count);
    watch_idled();
    return count;
}

int WRAP(il_stream_is_terminal)(il_handle stream)
{
    return scheduled ? 0 : REAL(il_stream_is_terminal)(stream);
}

/* ---- Names: each run has its own ---- */

static struct name {
    struct name *next;
    il_handle handle;
    char text[IL_NAME_LIMIT];
} * names;

static struct name **find(const char *text)
{
    struct name **link = &names;
    while (*link && strcmp((*link)->text, text) != 0)
        link = &(*link)->next;
    return link;
}

static void begin(const char *text, uintptr_t caller)
{
    if (!IS_PROGRAM(caller))
        return;
    begin_added_call(&names, (struct step){.point = ALWAYS});
    reads_text(text);
}

int WRAP(il_name_publish)(const char *text, il_handle handle)
{
    begin(text, RETURN_SITE);
    if (!scheduled)
        return REAL(il_name_publish)(text, handle);
    struct name **link = find(text);
    if (*link)
        return IL_BUSY;
    *link = arena_allocate(sizeof **link);
    (*link)->handle = il_duplicate(handle);
    strlcpy((*link)->text, text, IL_NAME_LIMIT);
    return IL_OK;
}

il_handle WRAP(il_name_open)(const char *text)
{
    begin(text, RETURN_SITE);
    if (!scheduled)
        return REAL(il_name_open)(text);
    return *find(text) ? il_duplicate((*find(text))->handle) : IL_NOT_FOUND;
}

int WRAP(il_name_remove)(const char *text)
{
    begin(text, RETURN_SITE);
    if (!scheduled)
        return REAL(il_name_remove)(text);
    struct name **link = find(text);
    if (!*link)
        return IL_NOT_FOUND;
    *link = (*link)->next;
    return IL_OK;
}

/* ---- What cannot be made to repeat ---- */

il_handle WRAP(il_process_create)(const struct il_process_options *options)
{
    if (own_process && options->flags == IL_SPAWN_REPLACE)
        return exec_begins(options);
    if (scheduled)
        refuse("starts another process in another way than by fork");
    return REAL(il_process_create)(options);
}

il_handle WRAP(il_timer_create)(const char *name)
{
    if (scheduled)
        refuse("uses a kernel timer, which runs in real time");
    return REAL(il_timer_create)(name);
}

il_handle WRAP(il_stream_watch)(il_handle stream)
{
    if (scheduled)
        refuse("watches for input, which comes in real time");
    return REAL(il_stream_watch)(stream);
}
