/* Sets of semaphores, kept by a server: all or nothing. */
#include <sync/semset.h>

#include "../common/demo.h"

enum { SCANNER, PRINTER, DEVICES };
enum { SERVER = 1, DOOMED_CLIENT };

static const struct semset_operation take_printer[] = {{PRINTER, -1}};
static const struct semset_operation give_printer[] = {{PRINTER, +1}};
static const struct semset_operation take_both[] = {{SCANNER, -1}, {PRINTER, -1}};
static const struct semset_operation give_both[] = {{SCANNER, +1}, {PRINTER, +1}};

static il_handle door, set;
static atomic_int copies;

static void expect_free(int scanners, int printers)
{
    int seen[] = {must(semset_value(set, SCANNER)), must(semset_value(set, PRINTER))};
    narrate("sees free: %d scanner, %d printer", seen[SCANNER], seen[PRINTER]);
    require(seen[SCANNER] == scanners && seen[PRINTER] == printers, "that should be %d and %d",
            scanners, printers);
}

static void copier(int unused)
{
    (void)unused;
    il_handle mine = must(semset_connect(door));
    narrate("asks for scanner and printer together");
    must(semset_apply(mine, take_both, 2, 0));
    narrate("has both");
    tally(&copies, 1);
    must(semset_apply(mine, give_both, 2, 0));
    il_close(mine);
}

static void all_or_nothing(void)
{
    report("All or nothing:");
    must(semset_apply(set, take_printer, 1, 0));
    narrate("takes the printer");
    int status = semset_apply(set, take_both, 2, SEMSET_NO_WAIT);
    narrate("tries for both without waiting: %s", il_status_text(status));
    require(status == IL_TIMED_OUT, "the printer was handed out twice");

    start_worker("copier", copier, UNNUMBERED);
    let_others_block();
    expect_free(1, 0); /* the copier does not sit on the scanner meanwhile */
    require(peek(&copies) == 0, "the copier did not wait for the printer");
    narrate("gives the printer back");
    must(semset_apply(set, give_printer, 1, 0));
    join_workers();
    expect_free(1, 1);
}

static void doomed_client(il_handle has_both)
{
    snprintf(self->name, sizeof self->name, "other process");
    must(semset_apply(must(semset_connect(door)), take_both, 2, SEMSET_UNDO));
    narrate("takes both, with SEMSET_UNDO");
    il_semaphore_up(has_both);
    il_sleep_until(IL_FOREVER);
}

static void undone_at_death(void)
{
    report("Undone when a client dies:");
    il_handle has_both = must(il_semaphore_create("has_both", 0));
    il_handle client = start_peer(DOOMED_CLIENT, (il_handle[]){door, has_both}, 2);
    il_semaphore_down(has_both);
    expect_free(0, 0);
    narrate("kills that process");
    must(il_process_kill(client, IL_EXIT_KILLED));
    il_join(client);
    start_worker("copier", copier, UNNUMBERED);
    join_workers();
    expect_free(1, 1);
}

static void run(void)
{
    cannot_be_explored("it needs several processes");
    door = IL_FIRST_HANDED;
    if (peer_number() == SERVER) {
        semset_serve(door, (int[DEVICES]){1, 1}, DEVICES);
    } else if (peer_number() == DOOMED_CLIENT) {
        doomed_client(IL_FIRST_HANDED + 1);
    } else {
        struct il_mailbox ends;
        must(il_mailbox_create("semset door", 4, &ends));
        il_handle server = start_peer(SERVER, &ends.receive, 1);
        il_close(ends.receive);
        door = ends.send;
        set = must(semset_connect(door));
        all_or_nothing();
        undone_at_death();
        il_close(door);
        require(il_join(server) == 0, "the server failed");
        held("%d copies; a waiter held nothing, and a dead client's units came back",
             peek(&copies));
    }
}

int main(int argc, char **argv)
{
    static const struct demo demo = {
        .shows = "System V's semaphore sets, with no help from the kernel but messages.",
        .run = run,
    };
    return demo_main(&demo, argc, argv);
}
