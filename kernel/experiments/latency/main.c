/* A slow device needs some work done for each interrupt. Meanwhile an urgent device interrupts, at
 * ten different moments. How long until its prologue runs? */
#include "arch/apic.h"
#include "arch/clock.h"
#include "experiments/experiment.h"

#define WORK (100 * IL_MICROSECOND)
#define VECTOR_SLOW VECTOR_SPARE
#define VECTOR_URGENT (VECTOR_SPARE + 1)
enum { MOMENTS = 10 };

static il_time moment, raised_at;
static _Atomic il_time waited;

static void work(void)
{
    clock_delay(moment);
    raised_at = clock_now();
    apic_send(this_cpu->apic_id, VECTOR_URGENT);
    clock_delay(WORK - moment);
}

static bool working_prologue(struct gate *gate)
{
    (void)gate;
    work();
    return false;
}

static void working_epilogue(struct gate *gate)
{
    (void)gate;
    work();
}

static bool urgent_prologue(struct gate *gate)
{
    (void)gate;
    waited = clock_now() - raised_at;
    return false;
}

static il_time measure(struct gate *slow)
{
    il_time longest = 0, total = 0;
    gate_attach(VECTOR_SLOW, slow);
    for (moment = 0; moment < WORK; moment += WORK / MOMENTS) {
        waited = 0;
        apic_send(this_cpu->apic_id, VECTOR_SLOW);
        while (!waited)
            cpu_pause();
        total += waited;
        longest = waited > longest ? waited : longest;
    }
    print("  %-12s %10lu %10lu\n", slow->name, total / MOMENTS, longest);
    return longest;
}

static void run(void)
{
    static struct gate in_prologue = {.name = "prologue", .prologue = working_prologue};
    static struct gate in_epilogue = {.name = "epilogue", .epilogue = working_epilogue};
    static struct gate urgent = {.name = "urgent", .prologue = urgent_prologue};
    gate_attach(VECTOR_URGENT, &urgent);
    print("%lu ns of work; the urgent interrupt waits, in ns:\n", WORK);
    print("  %-12s %10s %10s\n", "work in the", "mean", "longest");
    il_time hard = measure(&in_prologue), soft = measure(&in_epilogue);
    require(soft < WORK / MOMENTS, "an epilogue held an interrupt up for %lu ns", soft);
    print("verdict: ok: the epilogue cut the longest wait to 1/%lu\n", hard / soft);
}

EXPERIMENT(latency, "How long interrupts wait for work in a prologue, and in an epilogue.",
           {"both", RIGHT, "the same work in each half", run})
