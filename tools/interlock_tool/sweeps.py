"""Turns the records of a sweep (kernel/experiments/support/stepper.c) into a listing."""

import re
from pathlib import Path
from typing import Callable

from .build import output_of, tool
from .console import write_all
from .records import Record
from .symbols import Place, Symbols

LONGEST_LISTING = 80
LINES_BEFORE_FAULT = 10
OUTCOMES = {"interrupt": "ok", "masked": "ok, waited", "rival": "ok"}
ONE_INSTRUCTION_HELPERS = "kernel/arch/x86.h"
SCAFFOLDING = "kernel/experiments/support/"


class SweepLog:
    def __init__(self, elf: Path, is_wanted: bool) -> None:
        self.symbols, self.is_wanted = Symbols(elf), is_wanted
        self.landings: list[Record] = []  # of the sweep that is under way
        self.verdict = ""

    def handlers(self) -> dict[str, Callable[[Record], None]]:
        return {"land": self.landings.append, "swept": self.note_end, "broken": self.note_verdict}

    def say(self, text: str) -> None:
        write_all(1, f"{text}\n".encode())

    def note_verdict(self, record: Record) -> None:
        self.verdict = record.text("text")

    def note_end(self, record: Record) -> None:
        if self.is_wanted:
            landed = [each for each in self.landings if each.number("at")]
            if len(landed) <= LONGEST_LISTING:
                self.list_instructions(landed, last_breaks=False)
            waited = sum(each.text("kind") == "masked" for each in landed)
            how = (f"at {waited} of them interrupts were off, and it had to wait"
                   if any(each.text("kind") != "rival" for each in landed)
                   else "at each of them the other CPU was let run")
            self.say(f"  {record.number('instructions')} instructions; {how}")
        self.landings.clear()

    def place(self, landing: Record) -> Place:
        places = self.symbols.places(landing.number("at"))
        return next((place for place in places if place.path != ONE_INSTRUCTION_HELPERS), places[0])

    def disassemble(self, landings: list[Record]) -> dict[int, str]:
        addresses = [each.number("at") for each in landings]
        text = output_of(tool("objdump"), "-d", "-Mintel", "--no-show-raw-insn",
                         f"--start-address={min(addresses):#x}",
                         f"--stop-address={max(addresses) + 15:#x}", self.symbols.elf)
        found = {}
        for address, code in re.findall(r"^ *([0-9a-f]{16}):\t(.*)", text, flags=re.M):
            code = re.sub(r"\[rip\+\w+\](.*?) *# \w+ <(.*)>", r"[\2]\1", code)
            code = re.sub(r"\w+ PTR |ffff\w{12} (?=<)| *#.*", "", code)
            found[int(address, 16)] = " ".join(code.split())
        return found

    def list_instructions(self, landings: list[Record], last_breaks: bool) -> None:
        if not landings:
            return
        self.symbols.look_up(each.number("at") for each in landings)
        code = self.disassemble(landings)
        self.say(f"  {'':>4} {'disturbed just before':<36} {'in':<24} outcome")
        for each in landings:
            place, breaks = self.place(each), last_breaks and each is landings[-1]
            if place.path.startswith(SCAFFOLDING) and not breaks:
                continue
            outcome = "BREAKS" if breaks else OUTCOMES[each.text("kind")]
            self.say(f"  {each.number('instruction'):>4} {code.get(each.number('at'), '?'):<36.36} "
                     f"{f'{Path(place.path).name}:{place.line}':<24} {outcome}")

    def blame(self) -> None:
        last = self.landings[-1]
        if not last.number("at"):
            self.say("It breaks even when the interrupt comes only at the end.")
            return
        self.list_instructions(self.landings[-LINES_BEFORE_FAULT:], last_breaks=True)
        place = self.place(last)
        cause = "the other CPU runs" if last.text("kind") == "rival" else "the interrupt comes"
        self.say(f"It breaks when {cause} before instruction {last.number('instruction')}, "
                 f"in {place.function} at {place}:\n    {place.source}")

    def conclude(self, status: int) -> None:
        """A sweep that is still under way has met a fault: a verdict, a panic or a hang."""
        if status and self.landings and self.is_wanted:
            self.blame()
        elif status and self.landings:
            self.say(f"Round {len(self.landings)} broke; --sweep names the instruction.")
        if self.verdict:
            self.say(f"verdict: BROKEN: {self.verdict}")
