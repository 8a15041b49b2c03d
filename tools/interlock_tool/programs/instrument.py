"""Adds to gcc's assembly the calls of the checker that -fsanitize=thread leaves out: for structs that
are passed or returned by value, for inline assembly, and for the end of a function's locals.
user/check/hooks/instructions.c receives them. As a script, it filters standard input."""

import enum
import re
import sys
from typing import Iterator, NamedTuple, Optional


class Event(enum.IntEnum):  # the same as in instructions.c
    LOADS = 0
    STORES = enum.auto()
    LEAVES = enum.auto()
    ASSEMBLY_LOADS = enum.auto()
    ASSEMBLY_STORES = enum.auto()
    ASSEMBLY_ADDS = enum.auto()
    ASSEMBLY_EXCHANGES = enum.auto()
    ASSEMBLY_IS_OVER = enum.auto()
    ASSEMBLY_FENCES = enum.auto()
    ASSEMBLY_PAUSES = enum.auto()
    ASSEMBLY_IS_UNKNOWN = enum.auto()


SUFFIXES = {"b": 1, "w": 2, "l": 4, "q": 8}
VECTOR_MOVES = {"movd": 4, "movss": 4, "movsd": 8, "movlps": 8, "movhps": 8, "movlpd": 8, "movhpd": 8,
                "movaps": 16, "movups": 16, "movapd": 16, "movupd": 16, "movdqa": 16, "movdqu": 16}
REGISTERS = {1: r"[a-d][lh]|[sd]il|r\d+b", 2: r"[a-d]x|[sd]i|r\d+w", 4: r"e\w\w|r\d+d", 8: r"r\w+"}

ARGUMENTS = {"rdi": "[re]di", "rsi": "[re]si", "rdx": "[re]dx", "rcx": "[re]cx", "r8": "r8d?", "r9": "r9d?",
             **{f"xmm{number}": f"xmm{number}" for number in range(8)}}
HASH = "%fs:__tsan_arguments@tpoff"

PLAIN_HOOK = re.compile(r"__tsan_(volatile_)?(read|write)")
FRAME = re.compile(r"(-?\d*)\(%rbp\)")
PRIVATE = re.compile(r"\(%r[bs]p|%[fg]s:|@|^\.L")  # the frame, thread-local storage, constants
TAKES_AN_ADDRESS = re.compile(r"\tleaq\t-?\d*\(%r[bs]p|\t(movq|addq)\t%r[bs]p, %r(?![bs]p)")
PROLOGUE = re.compile(r"\tmovq\t%rsp, %rbp\n(?:\t\.cfi.*\n)*\t(?:subq\t\$|addq\t\$-)(\d{1,4}), %rsp\n")

# `while (1);` is a jump to itself, in which the checker would never get to choose another thread.
EMPTY_LOOP = re.compile(r"^((\.L\d+):\n(?:\t(?:\.loc .*|nop)\n)*)(\tjmp\t\2\n)", re.MULTILINE)


class Instruction(NamedTuple):
    prefix: str
    name: str
    operands: list[str]

    @property
    def memory(self) -> Optional[str]:
        """Its operand in memory, if it uses one."""
        if self.name.startswith(("j", "call", "lea", "nop", "prefetch", "loop")):
            return None
        return next((each for each in self.operands if ":" in each or each[:1] not in "%$"), None)

    @property
    def writes_memory(self) -> bool:
        return self.memory == self.operands[-1] and not re.match(r"push|cmp(?!xchg)|test|bt[wlq]?$", self.name)

    def size(self, stem: str) -> int:
        """Of the operand in memory, given the name without its suffix. 0 if we cannot tell."""
        if self.name in VECTOR_MOVES:
            return VECTOR_MOVES[self.name]
        if extension := re.fullmatch(r"mov[zs]([bwl])[wlq]", self.name):
            return SUFFIXES[extension[1]]
        sizes = [size for size, names in REGISTERS.items()
                 for each in self.operands if re.fullmatch(f"%({names})", each)]
        return SUFFIXES.get(self.name.removeprefix(stem), sizes[0] if sizes else 0)


def parsed(statement: str) -> Instruction:
    found = re.fullmatch(r"\s*(?:(lock|rep\w*)\s+)?(\S*)\s*(.*?)\s*", statement, re.IGNORECASE)
    assert found
    operands = re.findall(r"(?:[^,(\s]|\([^)]*\))+", found[3])
    return Instruction((found[1] or "").lower(), found[2].lower(), operands)


def call(event: Event, operand: str = "", size: int = 0, announced: int = 0, repeats: bool = False) -> str:
    """No flag and no register changes. Checked code has no red zone, so it is safe to push."""
    address = f"\tleaq\t{operand}, %rdi\n" if operand else ""
    return (f"\tpushq\t%rdi\n{address}\tpushq\t${event | size << 8 | announced << 16 | repeats << 24}\n"
            "\tcall\t__tsan_instruction\n\tpopq\t%rdi\n")


def calls_for_string(instruction: Instruction, announced: int) -> str:
    found = re.fullmatch(r"(movs|stos)([bwlq])", instruction.name)
    if not found or instruction.operands:
        return ""
    size, repeats = SUFFIXES[found[2]], bool(instruction.prefix)
    return ((call(Event.LOADS, "(%rsi)", size, announced, repeats) if found[1] == "movs" else "")
            + call(Event.STORES, "(%rdi)", size, announced, repeats))


# ---- What the compiler wrote ----

def shared_slots(offsets: set[int], addressed: set[int]) -> set[int]:
    """Those parts of the frame that lie in one piece with a variable whose address is taken."""
    slots = offsets & addressed
    for offset in sorted(offsets):
        if any(offset - size in slots for size in (4, 8, 16)):
            slots.add(offset)
    return slots


def offset_in_frame(operand: Optional[str]) -> Optional[int]:
    found = FRAME.fullmatch(operand or "")
    return int(found[1] or 0) if found else None


def with_accesses(lines: list[str], announced: int, is_trusted: bool, addressed: set[int]) -> Iterator[str]:
    """A stretch of code between two calls. After a hook, its one access is the hook's, unless that was
    for a local; otherwise the checker compares the addresses."""
    instructions = [parsed(line) if line.startswith("\t") and line[1] != "." else None for line in lines]
    moves = [each for each in instructions if each and each.name.startswith(("mov", "push")) and each.memory]
    offsets = {offset for each in moves if (offset := offset_in_frame(each.memory)) is not None}
    slots = shared_slots(offsets, addressed)
    unseen = [each for each in moves
              if not PRIVATE.search(each.memory or "") or offset_in_frame(each.memory) in slots]
    uses_x87 = any(each and each.name.startswith("f") for each in instructions)  # which a switch may lose
    for line, instruction in zip(lines, instructions):
        if instruction and not uses_x87:
            yield calls_for_string(instruction, announced)
            if instruction in unseen and not (is_trusted and len(unseen) == 1):
                event = Event.STORES if instruction.writes_memory else Event.LOADS
                size = instruction.size(instruction.name[:-1])
                yield call(event, instruction.memory or "", size, announced)
        yield line


# ---- What the programmer wrote ----

EXCHANGES = "cmpxchg|xchg|bts|btr|btc"
ARITHMETIC = "xadd|add|adc|sub|sbb|inc|dec|and|or|xor|neg|not"
READING = "cmp|test|bt"
HARMLESS = re.compile(r"(?!sys|int|in[bwl]?$|out|(movs|stos|lods|cmps|scas)[bwlq]?$|call).*")


def around_statement(instruction: Instruction) -> tuple[str, str]:
    """The calls before and after one instruction of inline assembly."""
    name, operand = instruction.name, instruction.memory
    if name == "pause" or (instruction.prefix, name) == ("rep", "nop"):
        return call(Event.ASSEMBLY_PAUSES), ""
    if name == "mfence" or (instruction.prefix == "lock" and "sp)" in (operand or "")):
        return call(Event.ASSEMBLY_FENCES), ""
    if not operand or re.search(r"\(%rsp|%fs:|@", operand):
        return calls_for_string(instruction, 0) or (
            "" if HARMLESS.fullmatch(name) else call(Event.ASSEMBLY_IS_UNKNOWN)), ""

    stem = re.match(f"{EXCHANGES}|{ARITHMETIC}|{READING}|mov", name)
    size = {"cmpxchg8b": 8, "cmpxchg16b": 16}.get(name) or (instruction.size(stem[0]) if stem else 0)
    if not stem or not size or ":" in operand:
        return call(Event.ASSEMBLY_IS_UNKNOWN), ""
    if stem[0] == "xchg" or instruction.prefix == "lock":
        event = Event.ASSEMBLY_EXCHANGES if re.fullmatch(EXCHANGES, stem[0]) else Event.ASSEMBLY_ADDS
    elif not instruction.writes_memory:
        event = Event.ASSEMBLY_LOADS
    elif stem[0] == "mov":
        event = Event.ASSEMBLY_STORES
    else:  # without a lock it is a load and a store, like `counter++`
        return call(Event.STORES, operand, size), ""
    return call(event, operand, size), call(Event.ASSEMBLY_IS_OVER)


def with_assembly(lines: list[str]) -> Iterator[str]:
    text = "".join(line for line in lines if not line.startswith("#"))
    if re.search(r'["#]|/\*|\.(intel_syntax|macro|rept|irp|byte|(push)?section|data)|\.\s*[-+]|%r?e?sp\b(?!\))', text):
        yield from (call(Event.ASSEMBLY_IS_UNKNOWN), *lines)
        return
    text = re.sub(r"\b(lock|rep\w*)\s*[;\n]\s*", r"\1 ", text, flags=re.IGNORECASE)
    for statement in re.split(r"[;\n]", text):
        found = re.fullmatch(r"((?:\s*[\w.$]+:)*)(.*)", statement)
        assert found
        is_instruction = found[2].strip() and not found[2].strip().startswith(".")
        before, after = around_statement(parsed(found[2])) if is_instruction else ("", "")
        yield f"{found[1]}\n{before}\t{found[2]}\n{after}"


# ---- Functions ----

def with_frame_cleared(body: str) -> str:
    """The checker compares stacks. What earlier calls have left in a frame, ours too, must not count."""
    def cleared(prologue: re.Match[str]) -> str:
        words = int(prologue[1]) // 8
        if words <= 32:
            return prologue[0] + "".join(f"\tmovq\t$0, {8 * index}(%rsp)\n" for index in range(words))
        return prologue[0] + (f"\tmovl\t${words}, %r11d\n"
                              "1:\tmovq\t$0, -8(%rsp,%r11,8)\n\tdecl\t%r11d\n\tjnz\t1b\n")
    return PROLOGUE.sub(cleared, body, count=1)


def hash_of_arguments(stretch: list[str]) -> str:
    """Two threads at one call, with equal frames, may yet differ in these. Registers that the code before the
    call has not set hold no argument."""
    written = " ".join(line.rpartition(" ")[2] for line in stretch if not line.startswith("\t."))
    code = "\tmovl\t$1, %r11d\n"
    for register, names in ARGUMENTS.items():
        if re.search(rf"%({names})\b", written):
            code += f"\timulq\t$0x2f6b4d95, %r11, %r11\n\tmovq\t%{register}, {HASH}\n\taddq\t{HASH}, %r11\n"
    return code + f"\tmovq\t%r11, {HASH}\n"


def with_calls(name: str, body: str) -> Iterator[str]:
    addressed = {int(offset or 0) for offset in re.findall(r"\tleaq\t(-?\d*)\(%rbp\)", body)}
    has_shared_locals = name != "main" and TAKES_AN_ADDRESS.search(body)  # main's last until the exit
    announced, is_trusted = 0, False
    stretch: list[str] = []
    lines = iter(body.splitlines(keepends=True))
    for line in lines:
        if not line.startswith(("\tcall\t", "\tleave", "\tret", "#APP")) and not re.match(r"\.L\d+:", line):
            stretch.append(line)
            continue
        yield from with_accesses(stretch, announced, is_trusted, addressed)
        is_hook = bool(PLAIN_HOOK.search(line))
        is_trusted = is_hook and not any(TAKES_AN_ADDRESS.match(each) for each in stretch)
        announced, ended, stretch = min(announced + 1, 2) if is_hook else 0, stretch, []
        if line.startswith("#APP"):
            yield from with_assembly(list(iter(lambda: next(lines, "#NO_APP\n"), "#NO_APP\n")))
        elif line.startswith("\tcall\t") and "%r11" not in line and not is_hook:
            yield hash_of_arguments(ended) + line
        else:
            yield (call(Event.LEAVES) if line.startswith("\tleave") and has_shared_locals else "") + line
    yield from stretch


def instrumented(assembly: str) -> str:
    assembly = EMPTY_LOOP.sub(r"\1\tcall\til_pause\n\3", assembly)
    return re.sub(r"^(\t\.type\t(\S+), @function\n\2:\n\.LFB.*?)(?=^\t\.size\t\2,)",
                  lambda function: "".join(with_calls(function[2], with_frame_cleared(function[1]))), assembly,
                  flags=re.MULTILINE | re.DOTALL)


if __name__ == "__main__":
    sys.stdout.buffer.write(instrumented(sys.stdin.buffer.read().decode("latin-1")).encode("latin-1"))
