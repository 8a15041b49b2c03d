/* A graph of tasks is held in order by one semaphore an edge. */

/* Each semaphore starts at 0, so it is a signal and not a lock: a task does P on the edges that
 * come in and V on those that go out.
 *
 *     A --> B --> D --> F
 *     |     |           ^
 *     |     v           |
 *     +---> C --> E ----+
 */
#include "../common/demo.h"

enum { A, B, C, D, E, F, TASKS };

static const struct {
    int from, to;
} edges[] = {{A, B}, {A, C}, {B, C}, {B, D}, {C, E}, {D, F}, {E, F}};
static il_handle done[LENGTH(edges)];

static void work(int task);

static void run_task(int task)
{
    for (int edge = 0; edge < LENGTH(edges); edge++)
        if (edges[edge].to == task)
            il_semaphore_down(done[edge]);
    work(task);
    for (int edge = 0; edge < LENGTH(edges); edge++)
        if (edges[edge].from == task)
            il_semaphore_up(done[edge]);
}

static atomic_bool finished[TASKS];
static atomic_int working, most_working;

static void work(int task)
{
    for (int edge = 0; edge < LENGTH(edges); edge++)
        require(edges[edge].to != task || peek(&finished[edges[edge].from]),
                "%c began before %c had finished", 'A' + task, 'A' + edges[edge].from);
    keep_greatest(&most_working, tally(&working, 1) + 1);
    narrate("begins %c", 'A' + task);
    let_others_step();
    narrate("finishes %c", 'A' + task);
    tally(&working, -1);
    poke(&finished[task], true);
}

static void run(void)
{
    for (int edge = 0; edge < LENGTH(edges); edge++) {
        char name[] = {(char)('A' + edges[edge].from), '>', (char)('A' + edges[edge].to), 0};
        done[edge] = must(il_semaphore_create(name, 0));
    }
    for (int task = F; task >= A; task--) /* the least helpful order */
        start_worker("task", run_task, task);
    join_workers();
    held("%d edges were obeyed, with up to %d tasks at work", LENGTH(edges), peek(&most_working));
}

int main(int argc, char **argv)
{
    static const struct demo demo = {
        .shows = "Semaphores for order: six tasks, started backwards, run as their graph says.",
        .run = run,
    };
    return demo_main(&demo, argc, argv);
}
