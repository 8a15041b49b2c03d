/* The database is two numbers that should be equal. The checks count who is inside. */
#include "database.h"

enum { WRITER = 1 << 16, GREEDY_READS = 12 };
enum activity { AWAY, WAITING, INSIDE };

int reader_count = 3, writer_count = 2, rounds = 2, greedy;

static long version, copy;

static atomic_int inside; /* 1 for each reader and WRITER for each writer */
static atomic_int reads, most_readers, most_overtaken;
static _Atomic enum activity readers[THREAD_LIMIT], writers[THREAD_LIMIT];
static _Thread_local int reads_before;
static void (*read_once)(void), (*write_once)(void);

void read_database(void)
{
    wait_ends();
    int others = tally(&inside, 1);
    require(others < WRITER, "%s reads while a writer is at work", self->name);
    keep_greatest(&most_readers, others + 1);
    tally(&reads, 1);
    poke(&readers[self->number], INSIDE);

    long seen = version;
    narrate("reads version %ld (readers inside: %d)", seen, others + 1);
    let_others_step();
    require(copy == seen, "%s saw half of an update", self->name);

    poke(&readers[self->number], AWAY);
    tally(&inside, -1);
}

void write_database(void)
{
    wait_ends();
    int others = tally(&inside, WRITER);
    require(others == 0, "%s writes beside %d readers and %d writers", self->name, others % WRITER,
            others / WRITER);
    keep_greatest(&most_overtaken, peek(&reads) - reads_before);
    poke(&writers[self->number], INSIDE);

    version++;
    narrate("writes version %ld, alone", version);
    let_others_step();
    copy = version;

    poke(&writers[self->number], AWAY);
    tally(&inside, -WRITER);
}

static void reader_life(int number)
{
    for (int round = 0; round < (greedy ? GREEDY_READS : rounds); round++) {
        poke(&readers[number], WAITING);
        wait_begins();
        read_once();
        if (!greedy)
            dawdle();
    }
}

static void writer_life(int number)
{
    for (int round = 0; round < (greedy ? 1 : rounds); round++) {
        poke(&writers[number], WAITING);
        narrate("wants to write");
        reads_before = peek(&reads);
        wait_begins();
        write_once();
        dawdle();
    }
}

int visit_database(void (*reader)(void), void (*writer)(void))
{
    if (greedy) {
        cannot_be_explored("starvation shows in a measured wait, not in a single step");
        arrange_every_step();
    }
    read_once = reader;
    write_once = writer;
    poke(&most_readers, 0);
    poke(&most_overtaken, 0);
    long expected = version + (long)writer_count * (greedy ? 1 : rounds);

    start_workers("reader", reader_life, reader_count);
    let_others_step(); /* every reader is now inside, if the solution lets them overlap */
    struct worker *first_writer = start_worker("writer", writer_life, 0);
    for (int number = 1; number < writer_count; number++)
        start_worker("writer", writer_life, number);
    join_workers();

    require(version == expected, "%ld writes were lost", expected - version);
    summarize_workers("visits");
    report("  greatest concurrency: %d reading; most reads during one writer's wait: %d",
           peek(&most_readers), peek(&most_overtaken));
    require(!greedy || peek(&most_overtaken) < reader_count * GREEDY_READS / 2 || reader_count == 1,
            "starvation: writer 0 waited %.1f ms, while %d later reads went ahead of it",
            milliseconds(first_writer->longest_wait), peek(&most_overtaken));
    return peek(&most_readers);
}

void run_database(void (*reader)(void), void (*writer)(void))
{
    int most = visit_database(reader, writer);
    require(most == reader_count || il_exploring(),
            "only %d of %d readers got in together, with no writer about", most, reader_count);
    held("every writer was alone, and up to %d readers shared the database", most);
}

static void draw_row(const char *title, enum activity shown)
{
    printf("  %-8s", title);
    int column = 0;
    for (int i = 0; i < reader_count + writer_count; i++) {
        bool reader = i < reader_count;
        int number = reader ? i : i - reader_count;
        if (peek(reader ? &readers[number] : &writers[number]) != shown)
            continue;
        if (column > 0 && column % 16 == 0)
            printf("\n  %-8s", "");
        printf(" %s%c%-2d\033[m", shown == INSIDE ? "\033[7m" : "", reader ? 'R' : 'W', number);
        column++;
    }
    putchar('\n');
}

void draw_database(void)
{
    puts("The database\n");
    draw_row("inside", INSIDE);
    draw_row("waiting", WAITING);
    draw_row("away", AWAY);
}
