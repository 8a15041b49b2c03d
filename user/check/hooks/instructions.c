/* What the compiler has no hook for: structs that are passed or returned by value, inline assembly,
 * and the end of a function's locals. tools/interlock_tool/programs/instrument.py finds those
 * instructions, and puts a call of instruction.asm beside each. */
#include "../model/atomics.h"
#include "../model/contents.h"
#include "../model/memory.h"
#include "call.h"
#include "memory.h"

/* The same as there. */
enum event {
    LOADS,
    STORES,
    LEAVES,
    ASSEMBLY_LOADS,
    ASSEMBLY_STORES,
    ASSEMBLY_ADDS,
    ASSEMBLY_EXCHANGES,
    ASSEMBLY_IS_OVER,
    ASSEMBLY_FENCES,
    ASSEMBLY_PAUSES,
    ASSEMBLY_IS_UNKNOWN,
};

struct instruction {
    uint8_t event, size;
    uint8_t announced; /* how many of the compiler's last calls may have been for this one */
    uint8_t repeats;   /* by rcx */
};

/* What instruction.asm has on the stack, from its own frame up. */
struct frame {
    uintptr_t program_frame, site;
    struct instruction instruction;
    uint32_t unused;
    uintptr_t saved_register;
};

static bool was_announced(uintptr_t address, size_t size, unsigned count)
{
    for (unsigned i = 0; i < count; i++)
        if (address >= announced[i].address &&
            address + size <= announced[i].address + announced[i].size)
            return true;
    return false;
}

/* A struct is one step, in however many pieces and whichever order a compiler moves it. */
static void move_piece(uintptr_t address, size_t size, unsigned kind, uintptr_t site)
{
    enum { NEAR_BYTES = 256, NEAR_CODE = 1024 };
    static __thread struct {
        uintptr_t address, site, last_site;
        uint32_t step;
        unsigned kind;
    } first;
    bool continues = first.step == self->steps && first.kind == kind && site > first.last_site &&
                     site - first.site < NEAR_CODE &&
                     address - first.address + NEAR_BYTES < 2UL * NEAR_BYTES;
    if (is_own_stack(address) || continues) {
        self->next.site = continues ? first.site : site;
        touches((const void *)address, size, kind);
    } else {
        plain_access(address, size, kind, site);
        first = (typeof(first)){address, site, site, self->steps, kind};
    }
    first.last_site = site;
}

/* The function's locals end. Whoever else has used them must be done by now. */
static void leave(uintptr_t from, uintptr_t to, uintptr_t site)
{
    memory_step(from, to - from, WRITES | RETURNS, site);
    memory_touch(from, to - from, WRITES | RETURNS, site);
    watch_memory_gone(from, to - from);
    self->stack_pointer = to;
}

static void run_assembly(enum event event, uintptr_t address, size_t size, uintptr_t site)
{
    static const enum operation operations[] = {[ASSEMBLY_LOADS] = LOAD,
                                                [ASSEMBLY_STORES] = STORE,
                                                [ASSEMBLY_ADDS] = ADD,
                                                [ASSEMBLY_EXCHANGES] = EXCHANGE};
    struct atomic atomic = {operations[event], address, site, size, .order = __ATOMIC_SEQ_CST};
    assume(ASSUMES_assembly, site);
    atomic_step(&atomic);
    watch_access(address, size, event == ASSEMBLY_LOADS ? ATOMIC : ATOMIC | WRITES);
    assembly_begins(&atomic, event == ASSEMBLY_EXCHANGES);
}

void __check_instruction(uintptr_t address, size_t count, const struct frame *frame)
{
    struct instruction instruction = frame->instruction;
    size_t size = instruction.size * (instruction.repeats ? count : 1);
    if (!self || is_version_1())
        return;
    self->stack_pointer = (uintptr_t)(frame + 1);
    if (instruction.event != LOADS && instruction.event != STORES)
        self->next.site = frame->site;
    contents_hold_registers(true);
    switch (instruction.event) {
    case LOADS:
    case STORES:
        if (!IS_CONSTANT(address) && !was_announced(address, size, instruction.announced))
            move_piece(address, size, instruction.event == STORES ? WRITES : READS, frame->site);
        break;
    case LEAVES:
        leave(self->stack_pointer, frame->program_frame, frame->site);
        break;
    case ASSEMBLY_IS_OVER:
        assembly_ends();
        break;
    case ASSEMBLY_FENCES:
        fence(__ATOMIC_SEQ_CST);
        break;
    case ASSEMBLY_PAUSES:
        pause_at(frame->site);
        break;
    case ASSEMBLY_IS_UNKNOWN:
        contents_are_not_all();
        assume(ASSUMES_unseen_assembly, frame->site);
        break;
    default:
        run_assembly(instruction.event, address, size, frame->site);
    }
    contents_hold_registers(false);
}
