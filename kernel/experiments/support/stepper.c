/* With the trap flag set, the CPU raises a debug exception after every instruction. That counts
 * exactly, leaves the timer to the scheduler, and is not put off by a stop in gdb. */
#include "experiments/support/stepper.h"

#include "arch/apic.h"
#include "arch/log.h"
#include "experiments/support/sweep.h"

enum { FLAG_TRAP = 1 << 8, LONGEST_TURN = 2000, STEP_LIMIT = 200000 };

static unsigned target, steps, first_cpu_steps, steps_this_turn;
static bool by_interrupt, landed;
static _Atomic bool stepping[2], ended[2];
static _Atomic unsigned turn; /* with a rival: the CPU that may run */

static void interrupt_this_cpu(void)
{
    apic_send(this_cpu->apic_id, VECTOR_SPARE);
}

/* A verdict or a panic stops the other CPU, and must then be let run to its end. */
static bool is_frozen(void)
{
    return cpus[0].stopped_at || cpus[1].stopped_at;
}

static void await_turn(void)
{
    while (turn != this_cpu->index && !is_frozen())
        cpu_pause();
}

static void pass_turn(void)
{
    unsigned other = 1 - this_cpu->index;
    steps_this_turn = 0;
    if (!by_interrupt && !ended[other]) {
        turn = other;
        await_turn();
    }
}

static void land(const struct entry_frame *at)
{
    landed = true;
    log_printf("@land instruction=%u at=%lu kind=%s\n", target, at->rip,
               !by_interrupt                  ? "rival"
               : at->rflags & FLAG_INTERRUPTS ? "interrupt"
                                              : "masked");
    if (by_interrupt) {
        stepping[0] = false;
        interrupt_this_cpu(); /* it arrives when we return, before that instruction */
    } else {
        pass_turn();
    }
}

static bool is_pause(const uint8_t *instruction)
{
    return instruction[0] == 0xf3 && instruction[1] == 0x90;
}

static void before_instruction(struct trap_frame *frame)
{
    unsigned cpu = this_cpu->index;
    if (is_frozen())
        stepping[cpu] = false;
    if (stepping[cpu]) {
        require(++steps < STEP_LIMIT,
                "no end in sight after %u instructions: somebody spins for ever", steps);
        if (cpu == 0 && first_cpu_steps++ == target)
            land(&frame->entry);
        else if (is_pause((const uint8_t *)frame->entry.rip) || ++steps_this_turn > LONGEST_TURN)
            pass_turn();
    }
    if (!stepping[cpu])
        frame->entry.rflags &= ~(uint64_t)FLAG_TRAP;
}

void stepper_prepare(unsigned instruction, struct gate *interrupt)
{
    target = instruction;
    steps = first_cpu_steps = steps_this_turn = 0;
    turn = 0;
    landed = false;
    ended[0] = false;
    ended[1] = false;
    by_interrupt = interrupt;
    if (interrupt)
        gate_attach(VECTOR_SPARE, interrupt);
    trap_handlers[VECTOR_DEBUG] = before_instruction;
}

void stepper_begin(void)
{
    stepping[this_cpu->index] = true;
    while (!by_interrupt && !stepping[1])
        cpu_pause(); /* the rival must be past the guard before we may be held inside it */
    await_turn();
    __asm__ volatile("pushf; orq %0, (%%rsp); popf" : : "i"(FLAG_TRAP) : "memory", "cc");
}

void stepper_end(void)
{
    unsigned cpu = this_cpu->index;
    stepping[cpu] = false;
    if (by_interrupt)
        return;
    ended[cpu] = true;
    turn = 1 - cpu;
    while (!ended[1 - cpu])
        cpu_pause();
}

unsigned stepper_conclude(void)
{
    stepping[0] = false;
    if (by_interrupt && !landed) {
        log_printf("@land instruction=%u at=0 kind=late\n", target);
        interrupt_this_cpu();
        cpu_pause(); /* gives an emulator the cue to deliver it */
    }
    return first_cpu_steps;
}
