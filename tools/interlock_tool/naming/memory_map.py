"""What is known of a process's heap and stacks: told by the checker, or read from a machine that stands still."""

from collections import defaultdict
from typing import Callable, NamedTuple, Optional

from ..base.records import Record


class Block(NamedTuple):
    start: int
    size: int
    serial: int
    made_at: int = 0


class Frame(NamedTuple):
    thread: int
    site: int  # a return address in its function; 0 if the frame is gone
    base: int  # its rbp


class MemoryMap:
    def __init__(self) -> None:
        self.blocks: dict[int, Block] = {}
        self.frames: dict[int, Frame] = {}  # for each address of interest in a stack
        self.pointers: dict[int, set[int]] = defaultdict(set)  # all that each word has pointed at
        self.labels: dict[int, str] = {}  # given names
        self.kinds: dict[int, str] = {}  # of those that go by their origin
        self.origins: dict[int, int] = {}  # where an object was made
        self.twins: set[int] = set()  # threads that run the same function as another, and so have the same locals

    def block_at(self, address: int) -> Optional[Block]:
        """With the room around it, into which an overflow goes."""
        near = [block for block in self.blocks.values()
                if -16 <= address - block.start < block.size + 64 + block.size // 8]
        return max(near) if near else None

    def feed(self, record: Record) -> None:
        """One of user/check/model/describe.c."""
        if record.kind == "object":
            (self.kinds if record.number("is_kind") else self.labels)[record.number("address")] = record.text("text")
            self.origins[record.number("address")] = record.number("made_at")
        elif record.kind == "block":
            self.blocks[record.number("start")] = Block(*map(record.number, Block._fields))
        elif record.kind == "pointer":
            self.pointers[record.number("at")].add(record.number("to"))
        elif not self.frames.get(record.number("address"), Frame(0, 0, 0)).site:
            self.frames[record.number("address")] = Frame(*map(record.number, Frame._fields))


RECORDS = ("object", "block", "pointer", "local")
MOST_WORDS, MOST_FRAMES, LARGEST_SEARCHED = 1 << 17, 32, 1 << 16
IN_USE = 0xa110  # in a block's header: see user/libc/system/heap.c


class Surveyor:
    """Follows all that looks like a pointer, from the globals and the frames. `word` gives 0 for bad memory."""

    def __init__(self, word: Callable[[int], int], wanted: list[int]) -> None:
        self.word, self.wanted = word, wanted
        self.map = MemoryMap()
        self.spans: list[tuple[int, int, Optional[Frame]]] = []

    def add_span(self, start: int, size: int, frame: Optional[Frame] = None) -> None:
        self.spans.append((start, start + min(size, LARGEST_SEARCHED), frame))

    def add_stack(self, thread: int, below: int) -> None:
        """`below` is the innermost rbp."""
        for _ in range(MOST_FRAMES):
            frame = Frame(thread, self.word(below + 8), self.word(below))
            if frame.base <= below:
                return
            self.add_span(below + 16, frame.base - below - 16, frame)
            self.map.frames |= {address: frame for address in self.wanted if below < address < frame.base}
            below = frame.base

    def follow(self, at: int, frame: Optional[Frame]) -> None:
        value = self.word(at)
        header = self.word(value - 8) if value % 16 == 0 and value else 0
        is_block = header >> 48 == IN_USE
        if is_block and value not in self.map.blocks:
            self.map.blocks[value] = Block(value, header % 2**48 - 16, len(self.map.blocks) + 1)
            self.add_span(value, self.map.blocks[value].size)
        if is_block or (frame and 0 < frame.base - value < LARGEST_SEARCHED):
            self.map.pointers[at].add(value)
            if frame:
                self.map.frames[at] = frame

    def survey(self) -> MemoryMap:
        words = 0
        for start, end, frame in self.spans:  # which grows meanwhile
            for at in range(-(-start // 8) * 8, end - 7, 8) if words < MOST_WORDS else ():
                self.follow(at, frame)
            words += (end - start) // 8
        return self.map
