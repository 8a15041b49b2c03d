"""Where the machine, and not the user's program, may be to blame: a line at the end of a run."""

import argparse

from ..base.records import Record
from .load import Load, has_function

OUT_OF_MEMORY = "malloc has run out of memory"  # see user/libc/stdlib/malloc.c
LATE_MILLISECONDS = 10


class Hints:
    def __init__(self, load: Load, options: argparse.Namespace) -> None:
        self.load, self.options = load, options
        self.lacked_memory = False
        self.lateness = 0

    def takes(self, note: str) -> bool:
        self.lacked_memory |= note == OUT_OF_MEMORY
        return note == OUT_OF_MEMORY

    def note_lateness(self, record: Record) -> None:
        self.lateness = record.number("by") // 1000000

    def has_late_sleepers(self) -> bool:
        """Under gdb they are late for another reason; a checked run's time is virtual or slowed."""
        load = self.load
        if self.lateness < LATE_MILLISECONDS or self.options.icount or self.options.seed is not None:
            return False
        if not load.program or not load.program.endswith(".c") or load.findings or "debugged" in load.settings:
            return False
        return has_function(load, "usleep", "nanosleep", "\0sleep")

    def lines(self, has_failed: bool) -> list[str]:
        lines = []
        if self.lacked_memory:
            lines.append(f"interlock: malloc failed for lack of memory; try --memory above {self.options.memory}")
        if not has_failed and self.has_late_sleepers():
            lines.append(f"interlock: emulation made sleepers {self.lateness} ms late or more; --icount avoids that")
        return lines
