"""Reading the memory of a process, through its page tables, from a machine that stands still."""

from .qemu import Qemu

PAGE, PRESENT, FRAME = 4096, 1, 2**52 - 4096
LOWER_HALF = 2**47


class GuestMemory:
    def __init__(self, qemu: Qemu) -> None:
        self.qemu = qemu
        self.frames: dict[int, bytes] = {}
        self.pages: dict[tuple[int, int], int] = {}

    def physical_word(self, address: int) -> int:
        frame, offset = address - address % PAGE, address % PAGE
        if frame not in self.frames:
            self.frames[frame] = self.qemu.read_memory(frame, PAGE)
        return int.from_bytes(self.frames[frame][offset:offset + 8], "little")

    def frame_of(self, table: int, page: int) -> int:
        for shift in (27, 18, 9, 0):
            entry = self.physical_word(table + 8 * (page >> shift & 511))
            if not entry & PRESENT:
                return 0
            table = entry & FRAME
        return table

    def word(self, space: int, address: int) -> int:
        """0 where nothing is mapped."""
        key = space, address // PAGE
        if key not in self.pages:
            self.pages[key] = self.frame_of(*key) if 0 < address < LOWER_HALF else 0
        return self.physical_word(self.pages[key] + address % PAGE) if self.pages[key] else 0
