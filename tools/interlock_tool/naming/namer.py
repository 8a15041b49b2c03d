"""From an address to `table->forks[3]`. No two objects get one name."""

import bisect
import functools
from collections import Counter
from typing import NamedTuple, Optional

from .dwarf import Program, Type, Variable
from .memory_map import Block, Frame, MemoryMap
from .paths import Part, is_opaque, part_of, scalar, signed
from .places import tag_of, untagged

LONGEST_CHAIN = 3
STREAMS = ("stdin", "stdout", "stderr")


class Name(NamedTuple):
    expression: str
    type: Optional[Type] = None
    remark: str = ""  # which of several that might be meant
    steps: int = 0  # how far-fetched it is

    def __str__(self) -> str:
        return f"{self.expression} ({self.remark})" if self.remark else self.expression


class Way(NamedTuple):
    """To a block: by a pointer's expression, or by its type alone if that is empty."""
    pointer: str
    element: Optional[Type]
    steps: int


class Namer:
    """It remembers what it has found, so a change of the map needs a new one."""

    def __init__(self, program: Program, memory: MemoryMap, owners: dict[str, list[int]]) -> None:
        self.program, self.memory = program, memory
        self.owners = owners  # the objects that have asked for each name

    # ---- Variables ----

    @functools.cached_property
    def global_places(self) -> list[int]:
        return [variable.place for variable in self.program.globals]

    def in_global(self, address: int, size: int) -> Optional[Name]:
        address = untagged(address)
        index = bisect.bisect_right(self.global_places, address) - 1
        variable = self.program.globals[index] if index >= 0 else None
        if not variable or address - variable.place >= variable.type.size:
            return None
        part = part_of(variable.type, address - variable.place, size)
        has_twin = sum(other.name == variable.name for other in self.program.globals) > 1
        return Name(variable.name + part.path, part.type, f"of {variable.owner}" * has_twin)

    def local_at(self, address: int, frame: Frame) -> Optional[tuple[Variable, int]]:
        """Also gives where it begins."""
        variables = self.program.locals_at(frame.site - 1) if frame.site else []
        for variable in variables:
            if not variable.is_indirect and 0 <= address - frame.base - variable.place < variable.type.size:
                return variable, frame.base + variable.place
        arrays = [(variable, start) for variable in variables if variable.is_indirect
                  for start in self.memory.pointers.get(frame.base + variable.place, ()) if start <= address]
        is_below_the_rest = address < frame.base + min((variable.place for variable in variables), default=0)
        return max(arrays, key=lambda pair: pair[1]) if arrays and is_below_the_rest else None

    @functools.cached_property
    def threads_with(self) -> dict[tuple[str, str, int], set[int]]:
        found: dict[tuple[str, str, int], set[int]] = {}
        for address, frame in self.memory.frames.items():
            if local := self.local_at(address, frame):
                found.setdefault((local[0].name, local[0].owner, tag_of(address)), set()).add(frame.thread)
        return found

    def in_local(self, address: int, size: int) -> Optional[Name]:
        frame = self.memory.frames.get(address)
        if not frame or not (local := self.local_at(address, frame)):
            return None
        variable, start = local
        part = part_of(variable.type, address - start, size)
        has_twin = len(self.threads_with[variable.name, variable.owner, tag_of(address)]) > 1
        which = f", in thread {frame.thread}" * has_twin
        return Name(variable.name + part.path, part.type, f"a local of {variable.owner}{which}", 2)

    # ---- The heap ----

    @functools.cached_property
    def pointers_into(self) -> dict[Block, list[tuple[int, int]]]:
        found: dict[Block, list[tuple[int, int]]] = {}
        for at, values in self.memory.pointers.items():
            for value in values:
                if (block := self.memory.block_at(value)) and 0 <= value - block.start <= block.size:
                    found.setdefault(block, []).append((at, value))
        return found

    def is_one_of_a_kind(self, pointer: int) -> bool:
        frame = self.memory.frames.get(pointer)
        return len(self.memory.pointers[pointer]) == 1 and not (frame and frame.thread in self.memory.twins)

    @functools.lru_cache(maxsize=None)
    def way_to(self, block: Block, chain: int) -> Way:
        """A pointer names the block if it has never pointed at anything else. Any tells its type."""
        ways = []
        for at, value in self.pointers_into.get(block, []) if chain < LONGEST_CHAIN else []:
            pointer = self.typed(at, 8, chain + 1)
            element = pointer.type.target if pointer and pointer.type and pointer.type.kind == "pointer" else None
            if pointer and element and element.size and (value - block.start) % element.size == 0:
                is_name = value == block.start and self.is_one_of_a_kind(at) and "#" not in pointer.expression
                ways.append(Way(pointer.expression * is_name, element, pointer.steps + 1))
        # A struct's pointer says more than one to its first member.
        return min(ways, key=lambda way: (-(way.element or Type(None)).size, not way.pointer, way.steps),
                   default=Way("", None, 0))

    @functools.cached_property
    def pointer_uses(self) -> Counter[tuple[str, int]]:
        return Counter((self.way_to(block, 0).pointer, tag_of(block.start)) for block in self.memory.blocks.values())

    def in_part(self, block: Block, address: int, size: int, chain: int) -> Optional[Name]:
        """Shared memory is often divided by hand, with a pointer to each part."""
        inner = [(value, at) for at, value in self.pointers_into.get(block, []) if block.start < value <= address]
        for value, at in sorted(inner, reverse=True) if chain == 0 else []:
            pointer = self.typed(at, 8, 1)
            element = pointer.type.target if pointer and pointer.type and pointer.type.kind == "pointer" else None
            whole = self.way_to(block, chain).element
            is_its_member = whole and whole.kind == "structure" and address - block.start < whole.size
            if pointer and element and element.size and not is_its_member and self.is_one_of_a_kind(at):
                index, offset = divmod(address - value, element.size)
                part = part_of(element, offset, size)
                return Name(through(pointer.expression, index or None, part), part.type, steps=pointer.steps + 1)
        return None

    def in_block(self, address: int, size: int, chain: int) -> Optional[Name]:
        block = self.memory.block_at(address)
        if not block:
            return None
        pointer, element, steps = self.way_to(block, chain)
        if not block.serial and (part := self.in_part(block, address, size, chain)):
            return part
        offset = address - block.start
        if not element:
            return Name(f"byte {offset} of " * bool(offset) + label_of(block, "block"))
        has_open_end = bool(element.kind == "structure" and element.members and not element.members[-1].type.size)
        is_array = not has_open_end and (block.size >= 2 * element.size or not 0 <= offset < element.size)
        index, offset = divmod(offset, element.size) if is_array else (0, offset)
        path, type_ = part_of(element, offset, size)
        if not pointer or (chain == 0 and self.pointer_uses[pointer, tag_of(block.start)] > 1):
            is_named = element.kind in ("structure", "union") and element.names and not is_opaque(element)
            whole = label_of(block, element.names[0] if is_named else "block")
            return Name(whole + f"[{index}]" * is_array + path, type_)
        return Name(through(pointer, index if is_array else None, Part(path, type_)), type_, steps=steps)

    # ---- Any address ----

    def typed(self, address: int, size: int, chain: int = 0) -> Optional[Name]:
        return self.in_global(address, size) or self.in_local(address, size) or self.in_block(address, size, chain)

    def in_library(self, address: int) -> Optional[str]:
        symbol = self.program.symbol_at(address := untagged(address))
        if not symbol:
            return None
        streams = {int.from_bytes(self.program.initial_bytes(each.start, 8) or b"", "little"): each.name
                   for each in self.program.symbols if each.name in STREAMS}
        starts = [start for start in streams if symbol.start <= start <= address]
        return streams[max(starts)] if starts else f"the C library's {symbol.name.lstrip('_')}"

    def find(self, address: int, size: int = 0) -> Optional[Name]:
        """None if only the object's kind and origin could say what it is."""
        if label := self.memory.labels.get(address):
            return Name(label)
        if found := self.typed(address, size):
            return found
        if frame := self.memory.frames.get(address):
            return Name(f"a local of thread {frame.thread}")
        return Name(text) if (text := self.in_library(address)) else None

    def distinct(self, text: str, identity: int) -> str:
        """The last resort."""
        owners = self.owners.setdefault(text, [])
        owners += [identity] * (identity not in owners)
        return text if owners[0] == identity else f"{text} (no. {owners.index(identity) + 1})"

    def value(self, bits: int, size: int, type_: Optional[Type]) -> str:
        bits %= 1 << 8 * size
        is_pointer = type_.kind == "pointer" if type_ else abs(signed(bits, size)) >= 1 << 22
        if size != 8 or not is_pointer:
            return scalar(bits, size, type_)
        target = type_.target if type_ else Type(None)
        if target.kind == "subroutine" and (function := self.program.symbol_at(bits)):
            return function.name
        if name := self.typed(bits, target.size or 1 << 30):
            return name.expression[1:] if name.expression.startswith("*") else f"&{name.expression}"
        text, end, _ = (self.program.initial_bytes(bits, 24) or b"").partition(b"\0")
        if text and target.names == ["char"]:
            return f'"{text.decode(errors="replace")}{"" if end else "..."}"'
        number = f"{untagged(bits):#x}" if bits >= 4096 else str(bits) if bits else "NULL"
        return self.memory.labels.get(bits) or number


def label_of(block: Block, kind: str) -> str:
    """Only the heap's blocks have numbers."""
    return f"{kind}#{block.serial or 'shared'}"


def through(pointer: str, index: Optional[int], part: Part) -> str:
    pointer = f"({pointer})" if pointer.startswith("*") else pointer
    if index is not None:
        return f"{pointer}[{index}]{part.path}"
    if part.path.startswith("."):
        return f"{pointer}->{part.path[1:]}"
    return f"(*{pointer}){part.path}" if part.path else f"*{pointer}"
