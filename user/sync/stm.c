/* Optimistic: a transaction notes what it read and keeps its writes to itself. At the end it checks
 * that all it read still holds, and only then writes. It checks whenever anybody has committed,
 * too, so that even a doomed transaction never sees half of another's work. */
#include "stm.h"

#include <assert.h>
#include <pthread.h>
#include <setjmp.h>

enum outcome { FINISHED, ABORTED, RETRIED, CONFLICTED };

struct log {
    int length;
    struct entry {
        stm_word *word;
        long value;
    } entries[STM_LOG_LIMIT];
};

struct transaction {
    struct log reads, writes;
    unsigned long checked_at; /* `commits`, when the reads were last known to hold */
    jmp_buf *escape;          /* to the innermost attempt */
    enum outcome outcome;     /* of that attempt */

    int opened; /* open transactions that have taken effect within this one */
    struct compensation {
        stm_body *body;
        void *argument;
    } compensations[STM_OPEN_LIMIT];
};

static _Thread_local struct transaction *current;

static pthread_mutex_t commit_lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t committed = PTHREAD_COND_INITIALIZER;
static atomic_ulong commits; /* raised before a commit's first write */

static void note(struct log *log, stm_word *word, long value)
{
    assert(log->length < STM_LOG_LIMIT);
    log->entries[log->length++] = (struct entry){word, value};
}

static _Noreturn void escape(enum outcome outcome)
{
    assert(current);
    current->outcome = outcome;
    longjmp(*current->escape, 1);
}

/* The caller holds commit_lock. */
static bool reads_hold(void)
{
    for (int i = 0; i < current->reads.length; i++)
        if (*current->reads.entries[i].word != current->reads.entries[i].value)
            return false;
    current->checked_at = commits;
    return true;
}

long stm_read(stm_word *word)
{
    assert(current);
    for (int i = current->writes.length - 1; i >= 0; i--)
        if (current->writes.entries[i].word == word)
            return current->writes.entries[i].value;

    long value = *word;
    note(&current->reads, word, value);
    if (commits != current->checked_at) {
        pthread_mutex_lock(&commit_lock);
        bool consistent = reads_hold();
        pthread_mutex_unlock(&commit_lock);
        if (!consistent)
            escape(CONFLICTED);
    }
    return value;
}

void stm_write(stm_word *word, long value)
{
    assert(current);
    note(&current->writes, word, value);
}

void stm_abort(void)
{
    escape(ABORTED);
}

void stm_retry(void)
{
    escape(RETRIED);
}

static bool run_apart(stm_body *body, void *argument)
{
    struct transaction *outer = current;
    current = NULL;
    bool has_finished = stm_atomically(body, argument);
    current = outer;
    return has_finished;
}

/* Every transaction passes through these, and only its own thread sees what they touch. As steps of
 * `explore` they would shift the schedule that a kept replay token stands for. */
#define NO_STEPS __attribute__((no_sanitize_thread))

static NO_STEPS void begin_with_none_opened(void)
{
    current->opened = 0;
}

static NO_STEPS int opened_so_far(void)
{
    return current->opened;
}

static NO_STEPS void compensate_all_but(int kept)
{
    while (current->opened > kept) {
        struct compensation latest = current->compensations[--current->opened];
        run_apart(latest.body, latest.argument);
    }
}

bool stm_openly(stm_body *body, stm_body *compensation, void *argument)
{
    assert(current && current->opened < STM_OPEN_LIMIT);
    if (!run_apart(body, argument))
        return false;
    current->compensations[current->opened++] = (struct compensation){compensation, argument};
    return true;
}

/* Runs a body, and forgets its writes unless it finishes. Its reads stay: they decided that. */
static enum outcome attempt(stm_body *body, void *argument)
{
    jmp_buf here, *outer = current->escape;
    int writes_before = current->writes.length, opened_before = opened_so_far();
    current->escape = &here;
    if (setjmp(here) == 0) {
        body(argument);
        current->outcome = FINISHED;
    } else {
        current->writes.length = writes_before;
        compensate_all_but(opened_before);
    }
    current->escape = outer;
    return current->outcome;
}

/* Gives true if the transaction is over, false if it must run again. */
static bool conclude(enum outcome outcome)
{
    pthread_mutex_lock(&commit_lock);
    while (outcome == RETRIED && reads_hold())
        pthread_cond_wait(&committed, &commit_lock);
    bool over = (outcome == FINISHED || outcome == ABORTED) && reads_hold();
    if (over && current->writes.length > 0) {
        commits++;
        for (int i = 0; i < current->writes.length; i++)
            *current->writes.entries[i].word = current->writes.entries[i].value;
        pthread_cond_broadcast(&committed);
    }
    pthread_mutex_unlock(&commit_lock);
    return over;
}

static bool nest(stm_body *body, void *argument)
{
    enum outcome outcome = attempt(body, argument);
    if (outcome == RETRIED || outcome == CONFLICTED)
        escape(outcome);
    return outcome == FINISHED;
}

bool stm_atomically(stm_body *body, void *argument)
{
    if (current)
        return nest(body, argument);

    /* With checked_at at 0 the first read checks, and so waits out a commit that is under way. */
    struct transaction transaction;
    enum outcome outcome;
    current = &transaction;
    begin_with_none_opened();
    do {
        compensate_all_but(0); /* for an attempt that finished, but could not commit */
        transaction.reads.length = transaction.writes.length = 0;
        transaction.checked_at = 0;
        transaction.escape = NULL;
        outcome = attempt(body, argument);
    } while (!conclude(outcome));
    current = NULL;
    return outcome == FINISHED;
}

void stm_or_else(stm_body *first, stm_body *second, void *argument)
{
    assert(current);
    enum outcome outcome = attempt(first, argument);
    if (outcome == RETRIED)
        second(argument);
    else if (outcome != FINISHED)
        escape(outcome);
}
