/* The specification of the futex lock and the condition variable. One thread holds the mutex. Once
 * nobody can go on, nobody sleeps on a free mutex, and nobody waits for a token while there is one.
 * Tokens are given and taken under the mutex, as a program would. */
#include <errno.h>

#include "../../user/libc/sync/deadline.h"
#include "../../user/libc/thread/thread.h"
#include "futex_model.h"

#define LOCK_SLEEPERS 0x80000000U /* lock.h may have names that clash with ours */

/* Those before GO_ON begin a call. */
enum { LOCK, UNLOCK, TAKE, GIVE, NOTIFY, BAD_WAIT, GO_ON, DEADLINE, INTERRUPT, KIND, AGE };
enum { FOREVER, TIMED, TRY };
enum { SIGNAL, BROADCAST };
enum { PLAIN, INHERITING, ROBUST };
enum { NO_WAIT_YET = 1 };

static const char *const names[] = {"A", "B", "C", "D", NULL};
static const char *const takers[] = {"A", "B", "C", NULL}; /* D is left to give */
static const char *const lock_names[] = {"lock", "timedlock", "trylock", NULL};
static const char *const wait_names[] = {"wait", "timedwait", NULL};
static const char *const notify_names[] = {"signal", "broadcast", NULL};
static const char *const order_names[] = {"before", "after", NULL};
static const char *const kind_names[] = {"plain", "inheriting", "robust", NULL};
static const char *const age_names[] = {"2^31 - 1", "2^32 - 1", NULL};
static const char *const far_names[] = {", for 1 step",
                                        ", for 2 steps",
                                        ", for 3 steps",
                                        ", for 4 steps",
                                        ", up to its futex wait",
                                        ", up to its futex wake",
                                        "",
                                        "",
                                        "",
                                        "",
                                        NULL};

static const struct operation_kind kinds[] = {
    [LOCK] = {8, "%s: pthread_mutex_%s%s", {names, lock_names, far_names}},
    [UNLOCK] = {16, "%s: pthread_mutex_unlock%s", {names, far_names}},
    [TAKE] = {12,
              "%s: lock; while there is no token, %s; take it; unlock%s",
              {takers, wait_names, far_names}},
    [GIVE] = {8,
              "%s: lock; give a token; %s %s unlocking%s",
              {names, notify_names, order_names, far_names}},
    [NOTIFY] = {8, "%s: pthread_cond_%s, without the mutex%s", {names, notify_names, far_names}},
    [BAD_WAIT] = {1, "%s: wait_until(BAD_DEADLINE)", {names}},
    [GO_ON] = {16, "%s goes on%s", {names, far_names}},
    [DEADLINE] = {4, "%s's deadline passes", {names}},
    [INTERRUPT] = {2, "%s's futex wait gives IL_INTERRUPTED", {names}},
    [KIND] = {4, "the mutex is %s", {kind_names}},
    [AGE] = {2, "the condition's word is %s", {age_names}},
};

static const struct scope {
    const char *name;
    unsigned sequences;
    bool contends, has_deadlines, signals, broadcasts;
} scopes[] = {
    {"fast-path", 50, .contends = false},
    {"lock", 600, .contends = true},
    {"timed-lock", 600, .contends = true, .has_deadlines = true},
    {"signal", 2500, .contends = true, .signals = true},
    {"broadcast", 2500, .contends = true, .broadcasts = true},
    {"everything", 1500, .contends = true, .has_deadlines = true, .signals = true,
     .broadcasts = true},
};
static const struct scope *scope;

static pthread_mutex_t mutex;
static pthread_cond_t condition;
static const struct puppet *holder;
static int tokens, wanting;
static unsigned broadcasts_begun, broadcasts_ended;
static bool is_contended; /* since the mutex was last free with everybody at rest */

static uint32_t former_words[HISTORY_LIMIT]; /* of the condition, in this sequence */
static unsigned former_count;

static struct call {
    il_time deadline;
    struct operation operation;
    bool is_waiting, is_signalling;
    int condition_status; /* of its last futex wait on the condition */
} calls[THREADS];

#define my_call (&calls[me - puppets])

/* ---- What the calls into the kernel must be like ---- */

static void judge_call(const void *word, uint32_t count)
{
    expect(word == &mutex.header.word || word == &condition.header.word,
           "%s names a futex that is neither the mutex's word nor the condition's", me->name);
    if (word == &mutex.header.word) {
        expect(is_contended, "a mutex that nobody else wants makes system calls");
        expect(count == 1, "a release wakes up to %u sleepers, expected 1", count);
    }
    expect(!my_call->is_signalling || count == 1, "a signal wakes up to %u sleepers, expected 1",
           count);
}

static void judge_sleep(const void *word, uint32_t expected, il_time deadline, uint32_t owner)
{
    bool is_on_mutex = word == &mutex.header.word;
    bool has_deadline = my_call->operation.kind == LOCK || (my_call->is_waiting && !is_on_mutex);
    expect(deadline == (has_deadline ? my_call->deadline : IL_FOREVER),
           "%s sleeps on the %s with another deadline than %s", me->name,
           is_on_mutex ? "mutex" : "condition", has_deadline ? "that of its call" : "IL_FOREVER");
    expect((mutex.header.word & IL_THREAD_ID_MASK) != __self_id, "%s sleeps, holding the mutex",
           me->name);
    if (!is_on_mutex) {
        expect(owner == 0, "%s names an owner of the condition, which has none", me->name);
        return;
    }
    expect(expected & IL_THREAD_ID_MASK, "%s sleeps on a mutex that is free", me->name);
    expect(expected & LOCK_SLEEPERS, "%s sleeps, and the word lacks LOCK_SLEEPERS", me->name);
    bool inherits = mutex.attributes.protocol == PTHREAD_PRIO_INHERIT;
    uint32_t right = (expected & IL_THREAD_ID_MASK) | (inherits ? IL_FUTEX_INHERIT : 0);
    expect(owner == right,
           "%s gives the futex the owner %#x, expected %#x: the id in the word, or-ed with inherit",
           me->name, owner, right);
}

static void note_wait(const void *word, int status)
{
    if (word == &condition.header.word)
        my_call->condition_status = status;
}

/* ---- The calls ---- */

static bool owns_the_word(void)
{
    return (mutex.header.word & ~LOCK_SLEEPERS) == __self_id;
}

static void become_holder(const char *after)
{
    expect(!holder, "%s and %s both hold the mutex", holder->name, me->name);
    expect(owns_the_word(), "after %s's %s the word is %#x, expected its id, %#x", me->name, after,
           mutex.header.word, __self_id);
    holder = me;
}

static void lock(il_time deadline)
{
    int error = own_lock_until(&mutex, deadline);
    if (!error)
        return become_holder("lock");
    expect(deadline <= model_now, "%s's lock gives up, though its deadline has not come", me->name);
    expect(!owns_the_word(), "%s's lock gives up, and yet has taken the mutex", me->name);
    expect(is_contended, "%s cannot take a mutex that nobody else wants", me->name);
}

static void unlock(void)
{
    expect(owns_the_word(), "%s holds the mutex, but the word has become %#x", me->name,
           mutex.header.word);
    holder = NULL;
    own_unlock(&mutex);
    expect(!owns_the_word(), "%s has unlocked, and its id is still in the word", me->name);
    expect(!__self->robust_mutexes, "a wait has gone round mutex_unlock or mutex_lock");
}

/* Who was woken and gives ETIMEDOUT has swallowed a signal. A broadcast may have moved the waiter
 * to the mutex in time, and then its futex wait says nothing. */
static void judge_result(int error, bool saw_broadcast)
{
    if (my_call->condition_status == NO_WAIT_YET)
        return;
    bool timed_out = my_call->condition_status == IL_TIMED_OUT;
    expect(timed_out || error == 0,
           "%s's wait gives ETIMEDOUT, though its futex wait did not time out", me->name);
    expect(!timed_out || error == ETIMEDOUT || saw_broadcast,
           "%s's wait gives 0, though its futex wait timed out", me->name);
}

static int wait_once(il_time deadline)
{
    static const char caller;
    unsigned broadcasts_before = broadcasts_ended;
    my_call->condition_status = NO_WAIT_YET;
    holder = NULL;
    my_call->is_waiting = true;
    int error = own_wait_until(&condition, &mutex, deadline, &caller);
    my_call->is_waiting = false;
    expect(owns_the_word(), "%s's wait returned without the mutex", me->name);
    become_holder("wait");
    expect(error == 0 || (error == ETIMEDOUT && deadline <= model_now),
           "%s's wait gives %d, expected 0%s", me->name, error,
           deadline <= model_now ? " or ETIMEDOUT" : ", as its deadline has not come");
    judge_result(error, broadcasts_begun != broadcasts_before);
    expect(mutex.header.taken_at == &caller,
           "%s's wait did not lock again with mutex_lock(..., caller)", me->name);
    return error;
}

static void take(void)
{
    lock(IL_FOREVER);
    wanting++;
    while (tokens == 0 && wait_once(my_call->deadline) == 0)
        continue;
    wanting--;
    tokens -= tokens > 0;
    unlock();
}

static void notify(int how)
{
    my_call->is_signalling = how == SIGNAL;
    broadcasts_begun += how == BROADCAST;
    int result = how == SIGNAL ? own_signal(&condition) : own_broadcast(&condition);
    broadcasts_ended += how == BROADCAST;
    my_call->is_signalling = false;
    expect(result == 0, "pthread_cond_%s gives %d, expected 0", notify_names[how], result);
}

/* With a broadcast, there is a token for each who wants one. */
static void give(int how, bool after_unlocking)
{
    lock(IL_FOREVER);
    tokens = how == BROADCAST && wanting > tokens ? wanting : tokens + 1;
    if (!after_unlocking)
        notify(how);
    unlock();
    if (after_unlocking)
        notify(how);
}

static void wait_badly(void)
{
    my_call->is_waiting = true;
    expect(own_wait_until(&condition, &mutex, BAD_DEADLINE, NULL) == EINVAL,
           "that wait does not give EINVAL");
    my_call->is_waiting = false;
    expect(owns_the_word(), "%s's wait returned without the mutex", me->name);
}

static void call(struct operation it)
{
    switch (it.kind) {
    case LOCK:
        return lock(my_call->deadline);
    case UNLOCK:
        return unlock();
    case TAKE:
        return take();
    case GIVE:
        return give(it.arguments[1], it.arguments[2]);
    case NOTIFY:
        return notify(it.arguments[1]);
    default:
        return wait_badly();
    }
}

static void *be_puppet(void *puppet)
{
    me = puppet;
    if ((me - puppets) % 2) /* as large as ids get; only the model is ever told of it */
        __self_id = IL_THREAD_ID_MASK - (me - puppets - 1);
    run_without_slices(IL_PRIORITY_DEFAULT);
    for (;;) {
        il_semaphore_down(me->turn);
        call(my_call->operation);
        me->state = RESTS;
    }
    return NULL;
}

/* ---- Sequences ---- */

static int count_in(unsigned state)
{
    int count = 0;
    for (int i = 0; i < THREADS; i++)
        count += puppets[i].state == state;
    return count;
}

static bool is_at_rest(void)
{
    return count_in(RESTS) == THREADS && !holder;
}

static bool allows_call(struct operation it)
{
    bool holds = holder == &puppets[it.arguments[0]],
         uses_condition = scope->signals || scope->broadcasts;
    int variant = it.arguments[1];
    switch (it.kind) {
    case LOCK:
        return !holds && (variant != TIMED || scope->has_deadlines) &&
               (scope->contends || variant == TRY || is_at_rest());
    case UNLOCK:
        return holds;
    case BAD_WAIT:
        return holds && uses_condition && scope->has_deadlines;
    case TAKE:
        return !holds && uses_condition && (variant == FOREVER || scope->has_deadlines);
    default: /* tokens that pile up would keep everybody from waiting */
        return !holds && (variant == SIGNAL ? scope->signals : scope->broadcasts) &&
               (it.kind == NOTIFY || tokens <= wanting);
    }
}

static bool allows(struct operation it)
{
    if (it.kind == KIND || it.kind == AGE)
        return is_at_rest() && (it.kind == KIND || scope->signals || scope->broadcasts);
    const struct puppet *puppet = &puppets[it.arguments[0]];
    il_time deadline = calls[it.arguments[0]].deadline;
    if (it.kind < GO_ON)
        return puppet->state == RESTS && allows_call(it) &&
               (scope->contends || count_in(RESTS) == THREADS);
    if (it.kind == DEADLINE)
        return puppet->state != RESTS && deadline != IL_FOREVER && deadline > model_now;
    return puppet->state == (it.kind == GO_ON ? CAN_GO_ON : SLEEPS);
}

static bool winds_down(struct operation *next)
{
    for (int i = 0; i < THREADS; i++) {
        *next = (struct operation){puppets[i].state == RESTS ? UNLOCK : GO_ON, {i, ALL_THE_WAY}};
        if (puppets[i].state == CAN_GO_ON || holder == &puppets[i])
            return true;
    }
    *next = (struct operation){GIVE,
                               {THREADS - 1, scope->signals ? SIGNAL : BROADCAST, 0, ALL_THE_WAY}};
    return !is_at_rest();
}

static void reset(void)
{
    memset(&mutex, 0, sizeof mutex);
    memset(&condition, 0, sizeof condition);
    tokens = former_count = 0;
}

static unsigned how_far(struct operation it)
{
    for (int i = 0; i < SPEC_ARGUMENTS; i++)
        if (kinds[it.kind].names[i] == far_names && it.arguments[i] < ALL_THE_WAY)
            return it.arguments[i];
    return ALL_THE_WAY;
}

/* The signal that this can lose takes four threads in just the right places, so look for its cause.
 */
static void run_and_watch_word(int thread, unsigned far)
{
    uint32_t before = condition.header.word;
    let_run(&puppets[thread], far);
    if (condition.header.word == before || calls[thread].operation.kind == TAKE)
        return;
    for (unsigned i = 0; i < former_count; i++)
        expect(
            condition.header.word != former_words[i],
            "%s sets the condition's word back from %u to %u: a waiter that read %u earlier would "
            "sleep through the signals since",
            names[thread], before, former_words[i], former_words[i]);
    if (former_count < HISTORY_LIMIT)
        former_words[former_count++] = before;
}

static void perform(struct operation it)
{
    int first = it.arguments[0],
        variant = it.kind == LOCK || it.kind == TAKE ? it.arguments[1] : FOREVER;
    if (it.kind < GO_ON) {
        is_contended |= it.kind != UNLOCK && it.kind != BAD_WAIT && !is_at_rest();
        calls[first].operation = it;
        calls[first].deadline = variant == TIMED ? model_now + 1 + first
                                : variant == TRY ? IL_NO_WAIT
                                                 : IL_FOREVER;
        puppets[first].state = CAN_GO_ON;
    }
    if (it.kind <= GO_ON) {
        run_and_watch_word(first, how_far(it));
    } else if (it.kind == DEADLINE) {
        pass_time(calls[first].deadline);
    } else if (it.kind == INTERRUPT) {
        end_sleep(&puppets[first], IL_INTERRUPTED);
    } else if (it.kind == KIND) {
        mutex.attributes.protocol = first == INHERITING ? PTHREAD_PRIO_INHERIT : PTHREAD_PRIO_NONE;
        mutex.attributes.robust = first == ROBUST;
    } else {
        condition.header.word = first ? UINT32_MAX : INT32_MAX;
        former_count = 0;
    }
}

static void compare(void)
{
    is_contended &= !is_at_rest();
    if (count_in(CAN_GO_ON) > 0 || holder)
        return;
    const struct puppet *locker = first_sleeper(&mutex.header.word);
    const struct puppet *waiter = first_sleeper(&condition.header.word);
    expect(!locker, "a wakeup is lost: %s sleeps on the mutex, which nobody holds", locker->name);
    expect(!waiter || tokens == 0,
           "a signal is lost: %s sleeps on the condition, and there is a token", waiter->name);
    expect(mutex.header.word == 0, "the mutex is free, and its word is %#x, expected 0",
           mutex.header.word);
}

/* ---- Trials ---- */

enum { A, B, C, D };

/* Does nothing if the operation is not allowed just now. */
static void play(uint8_t kind, uint8_t thread, uint8_t second, uint8_t third, uint8_t fourth)
{
    struct operation it = {kind, {thread, second, third, fourth}};
    spec_will_operate();
    if (allows(it)) {
        perform(it);
        compare();
    }
}

static void go_on(uint8_t thread, uint8_t far)
{
    play(GO_ON, thread, far, 0, 0);
}

static void end_trial(void)
{
    for (struct operation next; winds_down(&next);)
        play(next.kind, next.arguments[0], next.arguments[1], next.arguments[2], next.arguments[3]);
    reset();
}

/* B wants the mutex, and each time A or C has just taken it anew. B runs `while_held`, and if
 * `sees_it_free` also one step in between. */
static void beat_again_and_again(uint8_t first, uint8_t while_held, bool sees_it_free)
{
    play(LOCK, A, FOREVER, ALL_THE_WAY, 0);
    play(LOCK, B, scope->has_deadlines ? TIMED : FOREVER, first, 0);
    for (int i = 1; i <= MANY_TIMES && holder && holder != &puppets[B]; i++) {
        note_trial("when others have taken the mutex %d times while B wants it", i);
        uint8_t former = holder - puppets;
        play(UNLOCK, former, ALL_THE_WAY, 0, 0);
        if (sees_it_free)
            go_on(B, 0);
        play(LOCK, former == A ? C : A, TRY, ALL_THE_WAY, 0);
        go_on(B, while_held);
    }
    end_trial();
}

static void interrupt_again_and_again(void)
{
    play(LOCK, A, FOREVER, ALL_THE_WAY, 0);
    play(LOCK, B, scope->has_deadlines ? TIMED : FOREVER, ALL_THE_WAY, 0);
    for (int i = 1; i <= MANY_TIMES; i++) {
        note_trial("when B's futex wait has given IL_INTERRUPTED %d times", i);
        play(INTERRUPT, B, 0, 0, 0);
        go_on(B, ALL_THE_WAY);
    }
    end_trial();
}

static void try_the_lock(void)
{
    interrupt_again_and_again();
    beat_again_and_again(ALL_THE_WAY, ALL_THE_WAY, false);   /* woken in vain */
    beat_again_and_again(UP_TO_A_WAIT, UP_TO_A_WAIT, false); /* the word has changed */
    for (int steps = 0; steps < 2 * UP_TO_A_WAIT; steps++)
        beat_again_and_again(steps / 2, 0, steps % 2); /* its swaps fail */
}

static void hand_out_tokens(int how, int times)
{
    for (int i = 0; i < times; i++) {
        play(TAKE, B, FOREVER, ALL_THE_WAY, 0);
        play(GIVE, C, how, 0, ALL_THE_WAY);
        go_on(A, ALL_THE_WAY);
        go_on(B, ALL_THE_WAY);
    }
}

/* The word must not come back to a value, however long a notifier stands still. */
static void try_the_condition(int how)
{
    for (int steps = 0; steps < 2 * UP_TO_A_WAIT; steps++) {
        note_trial("when D stood still in pthread_cond_%s, and others went on", notify_names[how]);
        play(TAKE, A, FOREVER, ALL_THE_WAY, 0);
        play(NOTIFY, D, how, 0, 0);
        for (int i = 0; i < steps; i++)
            go_on(D, 0);
        hand_out_tokens(how, 3);
        end_trial();
    }
    note_trial("in a row of %d calls of pthread_cond_%s", MANY_TIMES, notify_names[how]);
    hand_out_tokens(how, MANY_TIMES);
    end_trial();
}

int main(int argc, char **argv)
{
    read_command(argc, argv);
    for (scope = scopes; strcmp(scope->name, argv[1]) != 0; scope++)
        expect(scope + 1 < scopes + COUNT(scopes), "there is no scope %s", argv[1]);
    for (int i = 0; i < THREADS; i++) {
        puppets[i] = (struct puppet){.name = names[i], .turn = il_semaphore_create("turn", 0)};
        start_thread(be_puppet, &puppets[i]);
    }
    struct spec spec = {kinds, COUNT(kinds), scope->sequences, 24, reset, allows, winds_down};
    spec_begin(&spec, argv[3]);
    for (struct operation next; spec_next(&next);) {
        perform(next);
        compare();
    }
    reset();
    if (draws_operations() && scope->signals != scope->broadcasts)
        try_the_condition(scope->signals ? SIGNAL : BROADCAST);
    else if (draws_operations() && scope->contends && !scope->signals)
        try_the_lock();
    pass();
}
