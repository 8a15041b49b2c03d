/* An x86 instruction is: prefixes, an opcode of one or two bytes, and for most opcodes a ModRM byte
 * that says whether the operand is a register or where in memory it lies. */
#include "experiments/support/instruction.h"

enum { GS = 0x65, OPERAND_SIZE = 0x66, LOCK = 0xf0, REPEAT = 0xf3, TWO_BYTES = 0x0f };
enum { REX = 0x40, REX_BASE = 1, RBP = 5 };

struct instruction {
    bool is_locked, is_per_cpu;
    unsigned rex, opcode, modrm;
};

static struct instruction decode(uintptr_t address)
{
    const uint8_t *byte = (const uint8_t *)address;
    struct instruction it = {0};
    for (; *byte == GS || *byte == OPERAND_SIZE || *byte == LOCK || *byte == REPEAT; byte++) {
        it.is_locked |= *byte == LOCK;
        it.is_per_cpu |= *byte == GS;
    }
    if ((*byte & 0xf0) == REX)
        it.rex = *byte++;
    it.opcode = *byte++;
    if (it.opcode == TWO_BYTES)
        it.opcode = TWO_BYTES << 8 | *byte++;
    it.modrm = *byte;
    return it;
}

static bool has_register_operand(struct instruction it)
{
    return it.modrm >> 6 == 3;
}

/* The kernel is compiled with frame pointers, so rbp points at the function's locals. */
static bool has_local_operand(struct instruction it)
{
    return it.modrm >> 6 != 0 && (it.modrm & 7) == RBP && !(it.rex & REX_BASE);
}

enum reach instruction_reach(uintptr_t address)
{
    struct instruction it = decode(address);
    switch (it.opcode) {
    case 0x9c ... 0x9d: /* pushf, popf */
    case 0xfa ... 0xfb: /* cli, sti */
        return REACHES_THIS_CPU;
    case 0x50 ... 0x5f:   /* push, pop */
    case 0x70 ... 0x7f:   /* short branches */
    case 0xf80 ... 0xf8f: /* long branches */
    case 0x8d:            /* lea */
    case 0x90 ... 0x99:   /* nop, pause, sign extension */
    case 0xa8 ... 0xa9:   /* test with a constant */
    case 0xb0 ... 0xbf:   /* mov of a constant */
    case 0xc3:            /* ret */
    case 0xc9:            /* leave */
    case 0xe8 ... 0xeb:   /* call, jmp */
        return REACHES_NOBODY;
    case 0x00 ... 0x3f: /* arithmetic; the last two of each six are with a constant */
        if (it.opcode & 4)
            return REACHES_NOBODY;
        break;
    case 0x63:            /* movsxd */
    case 0x69:            /* imul */
    case 0x6b:            /* imul */
    case 0x80 ... 0x8b:   /* arithmetic, test, xchg, mov */
    case 0xc0 ... 0xc1:   /* shifts */
    case 0xc6 ... 0xc7:   /* mov */
    case 0xd0 ... 0xd3:   /* shifts */
    case 0xf6 ... 0xf7:   /* test, not, neg, mul, div */
    case 0xfe ... 0xff:   /* inc, dec, indirect calls */
    case 0xf40 ... 0xf4f: /* cmov */
    case 0xf90 ... 0xf9f: /* set */
    case 0xfaf ... 0xfbf: /* imul, cmpxchg, movzx, bit scans, movsx */
        break;
    default:
        return REACHES_ALL_CPUS;
    }
    if (has_register_operand(it) || has_local_operand(it))
        return REACHES_NOBODY;
    return it.is_per_cpu ? REACHES_THIS_CPU : REACHES_ALL_CPUS;
}

bool instruction_is_pause(uintptr_t address)
{
    const uint8_t *byte = (const uint8_t *)address;
    return byte[0] == REPEAT && byte[1] == 0x90;
}

bool instruction_is_atomic(uintptr_t address)
{
    struct instruction it = decode(address);
    bool is_exchange = it.opcode == 0x86 || it.opcode == 0x87; /* locked without saying so */
    return it.is_locked || (is_exchange && !has_register_operand(it));
}
