/* The POSIX server: processes, signals, descriptors, files and System V. One thread takes the
 * messages and feeds them to the logic in the folders below. A second only turns the clock and the
 * host's Ctrl-C into messages, so that the first has one thing to wait for. */
#include <errno.h>
#include <string.h>

#include "servers/posix/core/server.h"
#include "servers/posix/outside.h"

#define CTRL_C_PERIOD (20 * IL_MILLISECOND)

enum { TICK, HOSTS_CTRL_C };

static void post(long tag)
{
    struct il_message message;
    message.tag = tag;
    message.size = message.handle_count = 0;
    il_send(POSIX_SEND, &message, IL_FOREVER);
}

static void keep_time(void *host_sends_ctrl_c, uint32_t id)
{
    (void)id;
    const il_handle sources[] = {alarm_clock, minds_ctrl_c};
    for (int64_t seen = 0;;) {
        bool looks = host_sends_ctrl_c && window && window->minds_ctrl_c;
        if (il_wait_any(sources, 2, looks ? il_now() + CTRL_C_PERIOD : IL_FOREVER, NULL) == IL_OK)
            post(TICK);
        for (; looks && seen < window->ctrl_c_count; seen++)
            post(HOSTS_CTRL_C);
    }
}

static long serve_ctrl_c(const struct il_message *message)
{
    struct il_process_info info; /* whoever has that handle could as well kill the job */
    return message->handle_count == 1 && il_process_info(message->handles[0], &info) == IL_OK &&
           server_ctrl_c((pid_t)info.id);
}

static void serve_call(const struct il_message *message)
{
    enum { LEAST = offsetof(struct posix_request, enclosure.bytes) };
    if (message->tag == POSIX_CTRL_C) {
        world_answer(message->reply, serve_ctrl_c(message), IL_NO_HANDLE);
    } else if (message->tag == POSIX_SHUTDOWN) {
        server_shut_down();
        world_answer(message->reply, 0, IL_NO_HANDLE);
    } else if (message->size < LEAST || message->size > sizeof(struct posix_request)) {
        world_answer(message->reply, -EINVAL, IL_NO_HANDLE);
    } else {
        server_request((pid_t)message->sender, message->reply, message->tag & ~POSIX_MAY_GIVE_UP,
                       (const struct posix_request *)message->data, message->size - LEAST);
    }
}

static inline void serve(struct il_message *message)
{
    answer_in_hand.reply = message->tag & POSIX_MAY_GIVE_UP ? IL_NO_HANDLE : message->reply;
    answer_in_hand.message.size = 0;
    if (message->reply != IL_NO_HANDLE)
        serve_call(message);
    else if (message->sender == 0)
        server_bury((const struct il_obituary *)message->data);
    else if (message->sender == il_startup.process_id && message->tag == TICK)
        server_tick();
    else if (message->sender == il_startup.process_id && !server_ctrl_c(0))
        il_system_shutdown(POSIX_SYSTEM, IL_EXIT_INTERRUPT);
    while (message->handle_count > 0)
        il_close(message->handles[--message->handle_count]);
}

int main(int argc, char **argv)
{
    const char *settings = argc > 1 ? argv[1] : "";
    bool is_watched = server_setting(settings, "trace") || server_setting(settings, "debugged");
    static char stack[2 * IL_PAGE_SIZE];
    struct il_thread_options clock = {.entry = keep_time,
                                      .argument = (void *)server_setting(settings, "ctrl-c"),
                                      .stack_top = stack + sizeof stack,
                                      .priority = IL_PRIORITY_SERVER};
    if (!world_init(settings) ||
        !server_init(window ? server_setting(settings, "folder") : FOLDER_NONE, is_watched) ||
        il_thread_create(&clock) < 0)
        return IL_EXIT_FAILURE;

    const struct il_message *answer = &answer_in_hand.message;
    for (struct il_message message;;) {
        __builtin_memcpy(&message, answer, offsetof(struct il_message, data));
        if (answer->size > 0)
            memcpy(message.data, answer->data, answer->size);
        int status =
            answer_in_hand.is_given
                ? il_reply_and_receive(answer_in_hand.reply, POSIX_RECEIVE, &message, IL_FOREVER)
                : il_receive(POSIX_RECEIVE, &message, IL_FOREVER);
        answer_in_hand.is_given = false;
        if (status != IL_OK) { /* out of handles or memory, for the moment */
            answer_in_hand.reply = IL_NO_HANDLE;
            server_tidy();
            il_sleep(IL_MILLISECOND);
            continue;
        }
        serve(&message);
    }
}
