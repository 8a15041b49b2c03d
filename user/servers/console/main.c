/* The console driver: one thread that waits for its interrupt and its mailboxes at once. A write is
 * answered once its last byte is with the device, so a program's output is out when it ends.
 *
 * If the driver is killed over a request, the client asks its successor. A device cannot say how
 * far the first had got, so part of a write may then appear twice, and input in transit may be
 * lost. */
#include "servers/console/input.h"
#include "servers/console/output.h"
#include "servers/console/screen.h"
#include "servers/console/uart.h"

struct console *console;
struct window *window;
static long terminals; /* a bit for each stream that leads to one */

static void serve(il_handle stream)
{
    struct il_message request;
    if (server_receive(stream, &request) != IL_OK)
        return;
    bool is_read = request.tag == IL_STREAM_READ || request.tag == IL_STREAM_READ_KEYS;
    if (stream == CONSOLE_KEYS) {
        for (size_t i = 0; i < request.size; i++)
            input_add_byte(request.data[i]);
    } else if (request.tag == IL_STREAM_IS_TERMINAL) {
        server_reply(request.reply, terminals >> stream & 1, IL_NO_HANDLE);
    } else if (stream != CONSOLE_STDIN && request.tag == IL_STREAM_WRITE) {
        output_write(stream == CONSOLE_STDOUT ? FRAME_STDOUT : FRAME_STDERR, request.data,
                     request.size);
        server_reply(request.reply, IL_OK, IL_NO_HANDLE);
    } else if (stream == CONSOLE_STDIN && is_read) {
        input_add_reader(request.reply, server_bytes_wanted(&request),
                         request.tag == IL_STREAM_READ);
    } else if (stream == CONSOLE_STDIN && request.tag == IL_STREAM_WATCH) {
        console->is_watched = true;
        server_reply(request.reply, IL_OK, CONSOLE_READABLE);
    } else {
        server_reply(request.reply, IL_INVALID, IL_NO_HANDLE);
    }
}

int main(int argc, char **argv)
{
    long memory = il_shared_map(CONSOLE_MEMORY);
    if (argc < 2 || memory < 0)
        return 1;
    console = (struct console *)memory;
    long window_address = server_setting(argv[1], "bulk") ? il_shared_map(CONSOLE_WINDOW) : -1;
    window = window_address < 0 ? NULL : (struct window *)window_address;
    console->is_hosted = server_setting(argv[1], "hosted");
    console->is_interactive = !console->is_hosted || server_setting(argv[1], "interactive");
    terminals = server_setting(argv[1], "terminals") | console->is_interactive;
    if (!console->is_hosted)
        terminals = ~0;
    screen_init();
    if (!console->has_started)
        uart_init();
    console->has_started = true;
    output_command(FRAME_HELLO);

    static const il_handle sources[] = {CONSOLE_INTERRUPT, CONSOLE_KEYS, CONSOLE_STDIN,
                                        CONSOLE_STDERR, CONSOLE_STDOUT};
    enum { SOURCE_COUNT = sizeof sources / sizeof *sources };
    for (;;) {
        uart_listen(input_advance());
        size_t ready;
        il_wait_any(sources, SOURCE_COUNT, IL_FOREVER, &ready);
        /* The interrupt only wakes us. Later mailboxes are served too, so that none starves. */
        for (size_t i = ready > 0 ? ready : 1; i < SOURCE_COUNT; i++)
            serve(sources[i]);
    }
}
