"""From addresses to functions and lines."""

import functools
import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Iterable, Optional

from .. import ROOT
from ..base.build import output_of, tool
from . import LIBRARY

if TYPE_CHECKING:
    from .dwarf import Program

# Frames of the checker's own, which have no lines.
CHECKER = ("reset_or_exit", "thread_start", "carry", "take_step", "interrupt_before", "signals_arrive")


@functools.lru_cache(maxsize=None)
def lines_of(path: str) -> list[str]:
    try:
        return (ROOT / path).read_text(encoding="utf-8-sig", errors="replace").split("\n")
    except OSError:
        return []


@dataclass(frozen=True)
class Place:
    function: str
    path: str  # relative for Interlock's own files, absolute for the user's
    line: int

    @property
    def is_library(self) -> bool:
        return not self.line or self.path.startswith(LIBRARY) or "/user/include/" in self.path

    @property
    def source(self) -> str:
        """The line's text, if its file is still there."""
        lines = lines_of(self.path)
        return " ".join(lines[self.line - 1].split()) if 0 < self.line <= len(lines) else ""

    def __str__(self) -> str:
        if not self.line:
            return self.function
        return f"{os.path.basename(self.path) if os.path.isabs(self.path) else self.path}:{self.line}"


class Symbols:
    def __init__(self, elf: Path) -> None:
        self.elf = elf
        self.known: dict[int, list[Place]] = {}

    def look_up(self, addresses: Iterable[int]) -> None:
        """Resolves many addresses with one process."""
        wanted = sorted(set(addresses) - set(self.known))
        if not wanted:
            return
        text = output_of(tool("addr2line"), "-afi", "-e", self.elf, *map(hex, wanted))
        for address, block in zip(wanted, re.split(r"^0x[0-9a-f]+\n", text, flags=re.M)[1:]):
            lines = block.splitlines()
            self.known[address] = []
            for function, position in zip(lines[::2], lines[1::2]):
                path, _, line = position.split(" (discriminator")[0].rpartition(":")
                place = Place(function.split(".")[0], os.path.normpath(path),
                              int(line) if line.isdigit() else 0)
                if function != "??":
                    self.known[address].append(place)

    def places(self, address: int) -> list[Place]:
        """The instruction's place, then those of the calls through which it was inlined."""
        self.look_up([address])
        return self.known.get(address) or [Place(f"{address:#x}", "", 0)]

    def call_site(self, return_address: int) -> Optional[Place]:
        """The line of the call, if it is in the user's code."""
        places = self.places(return_address - 1) if return_address else []
        return next((place for place in places if not place.is_library), None)

    @functools.cached_property
    def program(self) -> "Program":
        from .dwarf import Program  # most runs need none of that
        return Program(self.elf)

    def instructions(self, text: str) -> list[int]:
        """Decodes a backtrace of kernel/diag/report.c into an address within each frame."""
        pc, top, second, *returns = (int(word, 16) for word in text.split(","))
        # Without a frame of its own, the function's caller is missing from the chain.
        skipped = {"rsp+8": top, "rsp+16": second, "": top}.get(self.program.frame_rule(pc))
        return [pc] + [address - 1 for address in (skipped, *returns) if address]

    def backtrace(self, text: str) -> list[Place]:
        addresses = self.instructions(text)
        self.look_up(addresses)
        first = self.places(addresses[0])
        return first + [place for address in addresses[1:] for place in self.places(address)
                        if not place.function.startswith(("0x", "__wrap_", *CHECKER))]
