/* One wait for any, or all, of several kinds of object. */
#include "../common/demo.h"

enum { EVENT, TIMER, SEMAPHORE, MUTEX, THREAD, PROCESS, KINDS };
static const char *const names[] = {"event", "timer", "semaphore", "mutex", "thread", "process"};

static il_handle objects[KINDS];
static il_handle release_mutex, end_thread, end_process, in_place;
static int input_wait = 100;

static void mutex_holder(int unused)
{
    (void)unused;
    il_mutex_lock(objects[MUTEX]);
    il_semaphore_up(in_place);
    il_semaphore_down(release_mutex);
    il_mutex_unlock(objects[MUTEX]);
}

static void mortal(int unused)
{
    (void)unused;
    objects[THREAD] = must(il_duplicate(il_thread_self()));
    il_semaphore_up(in_place);
    il_semaphore_down(end_thread);
}

/* Makes one object of each kind, none of them ready. */
static void create_objects(void)
{
    objects[EVENT] = must(il_event_create("event", IL_EVENT_AUTOMATIC));
    objects[TIMER] = must(il_timer_create("timer"));
    objects[SEMAPHORE] = must(il_semaphore_create("semaphore", 0));
    objects[MUTEX] = must(il_mutex_create("mutex", 0));
    objects[PROCESS] = start_peer(1, &end_process, 1);
    start_worker("holder", mutex_holder, UNNUMBERED);
    start_worker("mortal", mortal, UNNUMBERED);
    il_semaphore_down(in_place);
    il_semaphore_down(in_place);
}

static void make_ready(int kind)
{
    if (kind == EVENT)
        il_event_set(objects[EVENT]);
    else if (kind == TIMER)
        il_timer_set(objects[TIMER], il_now() + IL_MILLISECOND, 0);
    else if (kind == SEMAPHORE)
        il_semaphore_up(objects[SEMAPHORE]);
    else
        il_semaphore_up(kind == MUTEX ? release_mutex : kind == THREAD ? end_thread : end_process);
}

static void wait_for_any(void)
{
    size_t index;
    create_objects();
    int status = il_wait_any(objects, KINDS, il_now() + IL_MILLISECOND, &index);
    narrate("any, with nothing ready: %s", il_status_text(status));
    require(status == IL_TIMED_OUT, "the wait should have timed out");

    /* From the last down, and dropping each: a thread or process that has ended stays ready. */
    for (int kind = KINDS - 1; kind >= 0; kind--) {
        make_ready(kind);
        must(il_wait_any(objects, kind + 1, IL_FOREVER, &index));
        narrate("any: woken by the %s", names[index]);
        require((int)index == kind, "it was the %s that was ready", names[kind]);
    }
    must(il_mutex_unlock(objects[MUTEX]));
    join_workers();
}

static void wait_for_all(void)
{
    create_objects();
    for (int kind = EVENT + 1; kind < KINDS; kind++)
        make_ready(kind);
    int status = il_wait_all(objects, KINDS, il_now() + IL_MILLISECOND);
    int units = il_semaphore_value(objects[SEMAPHORE]);
    narrate("all, with the event missing: %s; semaphore: %d", il_status_text(status), units);
    require(status == IL_TIMED_OUT && units == 1, "a wait that fails must take nothing");

    make_ready(EVENT);
    must(il_wait_all(objects, KINDS, IL_FOREVER));
    units = il_semaphore_value(objects[SEMAPHORE]);
    narrate("all, with all ready: taken in one step; semaphore: %d", units);
    require(units == 0 && il_mutex_unlock(objects[MUTEX]) == IL_OK, "not everything was taken");
    join_workers();
}

/* Input is one more handle. It is not read here, so whatever was typed is still there later. */
static void wait_for_input(void)
{
    size_t index;
    il_handle either[] = {must(il_stream_watch(IL_STDIN)), objects[TIMER]};
    il_timer_set(objects[TIMER], il_now() + input_wait * IL_MILLISECOND, 0);
    must(il_wait_any(either, 2, IL_FOREVER, &index));
    narrate("input or timer: woken by the %s", index == 0 ? "input" : "timer");
}

static void run(void)
{
    cannot_be_explored("it needs several processes");
    if (peer_number()) {
        il_semaphore_down(IL_FIRST_HANDED);
        return;
    }
    release_mutex = must(il_semaphore_create("release_mutex", 0));
    end_thread = must(il_semaphore_create("end_thread", 0));
    end_process = must(il_semaphore_create("end_process", 0));
    in_place = must(il_semaphore_create("in_place", 0));
    wait_for_any();
    wait_for_all();
    wait_for_input();
    held("each of %d kinds ended a wait for any; a wait for all took all or nothing", KINDS);
}

static const struct setting settings[] = {
    {'t', "time", &input_wait, 1, 600000, "milliseconds to wait for input"},
    {0},
};

int main(int argc, char **argv)
{
    static const struct demo demo = {
        .shows = "Events, timers, semaphores, mutexes, threads, processes and input in one wait.",
        .run = run,
        .settings = settings,
    };
    return demo_main(&demo, argc, argv);
}
