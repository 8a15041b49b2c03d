/* What the wrappers of library calls share. A call is one step, unless it blocks. */
#pragma once

#include "../detect/watch.h"
#include "../model/progress.h"
#include "../model/schedule.h"
#include "../model/story.h"

/* Says what the caller will do next. Only `verb`, `point` and what else is special need be set. */
void announce(const void *object, struct step step);

/* Waits for its turn to do that. */
void await_turn(void);

/* Both at once. A try fails rather than wait, so a loop of failures is a spin. */
void begin_call(const void *object, struct step step);
void begin_try(const void *object, const char *verb);

/* The same for a step that tokens of version 1 do not count. */
void begin_added_call(const void *object, struct step step);

/* And for a call that only uses memory. False, without a step, if the library itself made it. */
bool begin_use(const char *name, uintptr_t caller, enum point point);
#define BEGIN_USE(name) begin_use(#name, RETURN_SITE, IF_ASYNCHRONOUS)

#define ALWAYS_A_POINT(text) ((struct step){.verb = (text), .point = ALWAYS})

/* What the step under way does to the program's memory. Each passes over NULL. */
void touches(const void *address, size_t size, unsigned kind);
void reads(const void *address, size_t size);
void writes(const void *address, size_t size);

/* A string with its final zero, but no more than `limit` bytes. */
size_t text_size(const char *text, size_t limit);
void reads_text(const char *text);
void writes_text(const char *text);

/* The call uses this object of POSIX's. That races with its initialization and its end. */
void uses(const void *object, enum il_lock_kind kind);

/* Wrappers of calls that only use memory: what they touch is known before the call, or after it. */
#define WRAP_BEFORE(type, name, parameters, arguments, ...)                                        \
    type WRAP(name) parameters                                                                     \
    {                                                                                              \
        if (BEGIN_USE(name))                                                                       \
            __VA_ARGS__;                                                                           \
        return REAL(name) arguments;                                                               \
    }
#define WRAP_AFTER(type, name, parameters, arguments, ...)                                         \
    type WRAP(name) parameters                                                                     \
    {                                                                                              \
        bool is_watched = BEGIN_USE(name);                                                         \
        type result = REAL(name) arguments;                                                        \
        if (is_watched)                                                                            \
            __VA_ARGS__;                                                                           \
        return result;                                                                             \
    }
