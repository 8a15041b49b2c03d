#include "servers/init/posix.h"

#include <interlock/posix.h>

#include "servers/server.h"

/* Each thread may call, and each process has a place for its obituary. */
enum { POSIX_MAILBOX_SIZE = 4 * IL_THREAD_LIMIT };

static il_handle posix[POSIX_HANDLES] = {IL_NO_HANDLE, IL_NO_HANDLE, IL_NO_HANDLE, IL_NO_HANDLE};
static il_handle running = IL_NOT_FOUND;
static const char *posix_settings;

void posix_prepare(il_handle system, il_handle window, const char *settings)
{
    posix[POSIX_SYSTEM] = system;
    posix[POSIX_WINDOW] = window;
    posix_settings = settings;
}

/* Only the server has the receiving end. Should it die, its clients get errors and do not hang. */
il_handle posix_server(bool starts)
{
    if (running >= 0 || !starts)
        return running;
    struct il_mailbox ends;
    int status = il_mailbox_create("POSIX", POSIX_MAILBOX_SIZE, &ends);
    if (status != IL_OK)
        return status;
    posix[POSIX_RECEIVE] = ends.receive;
    posix[POSIX_SEND] = ends.send;
    il_handle process = il_spawn_with("posix", (const char *[]){"posix", posix_settings, NULL},
                                      posix, POSIX_HANDLES, 0);
    il_close(ends.receive);
    il_close(process < 0 ? ends.send : process);
    return process < 0 ? process : (running = ends.send);
}

void posix_shut_down(void)
{
    if (running >= 0)
        il_call(running, &(struct il_message){.tag = POSIX_SHUTDOWN}, IL_FOREVER);
}
