"""Turns the records of a sweep (kernel/experiments/support) into a listing, and names its rounds."""

import argparse
import re
from pathlib import Path
from typing import Callable, NamedTuple, Optional

from ..base import headers
from ..base.build import output_of, tool
from ..base.console import write_all
from ..base.records import Record
from ..naming.symbols import Place, Symbols

LONGEST_LISTING = 80
LINES_BEFORE_FAULT = 10
ONE_INSTRUCTION_HELPERS = "kernel/arch/x86.h"
SCAFFOLDING = "kernel/experiments/support/"

# For each kind of disturbance: its letter in a round's name, and the words.
WORDS = {"INTERRUPT": ("i", "the interrupt comes"), "OTHER_INTERRUPT": ("j", "the other interrupt comes"),
         "PREEMPTION": ("p", "the time slice ends"), "MOVE": ("m", "the thread is moved to another CPU"),
         "NEXT_CPU": ("r", "the other CPU runs"), "NEXT_CPU_BUT_ONE": ("s", "the next CPU but one runs"),
         "STALL": ("w", "this CPU stands still for long")}
KINDS = dict(WORDS[kind] for kind in headers.enum("kernel/experiments/support/round.h", "disturbance_kind")
             if kind != "DISTURBANCE_KINDS")
LETTERS = "".join(KINDS)


def round_settings(name: str) -> list[str]:
    """A round's name is the sweep's number in its test, then each step with its kind: 2-14i-60m."""
    if not re.fullmatch(rf"[1-9][0-9]{{0,3}}(-[0-9]{{1,5}}[{LETTERS}]){{0,3}}", name):
        raise argparse.ArgumentTypeError(f"{name!r} names no round; a sweep that fails prints one")
    sweep, *disturbances = name.split("-")
    return [f"round={sweep}", *(f"{place}={int(each[:-1]) * len(KINDS) + LETTERS.index(each[-1])}"
                                for place, each in zip(("first", "second", "third"), disturbances))]


class Landing(NamedTuple):
    instruction: int
    address: int
    letter: str
    was_masked: bool

    @staticmethod
    def of(record: Record) -> "Landing":
        return Landing(record.number("instruction"), record.number("at"),
                       LETTERS[record.number("kind")], bool(record.number("masked")))

    @property
    def is_interrupt(self) -> bool:
        return self.letter not in "rsw"


class SweepLog:
    def __init__(self, elf: Path, is_wanted: bool) -> None:
        self.symbols, self.is_wanted = Symbols(elf), is_wanted
        self.landings: list[Landing] = []  # of the single disturbances that are being tried
        self.culprits: list[Landing] = []  # of the round that failed
        self.failed_sweep: Optional[int] = None
        self.was_repeated = False
        self.verdict = ""

    def handlers(self) -> dict[str, Callable[[Record], None]]:
        return {"land": lambda record: self.landings.append(Landing.of(record)),
                "disturbed": lambda record: self.culprits.append(Landing.of(record)),
                "round": self.note_failure, "swept": self.note_end, "repeated": self.note_repeat,
                "broken": self.note_verdict}

    def say(self, text: str) -> None:
        write_all(1, f"{text}\n".encode())

    def note_verdict(self, record: Record) -> None:
        self.verdict = record.text("text")

    def note_failure(self, record: Record) -> None:
        self.failed_sweep = record.number("sweep")

    def note_repeat(self, record: Record) -> None:
        self.was_repeated = True
        self.say(f"That round passes, with {record.number('landed')} of its {record.number('planned')} "
                 "disturbances. A name fits only the code that it was found in, so sweep again.")

    def note_end(self, record: Record) -> None:
        if self.is_wanted and record.number("depth"):
            self.say(f"  {record.number('instructions')} instructions, depth {record.number('depth')}: "
                     f"{record.number('rounds')} rounds")
        elif self.is_wanted:
            if len(self.landings) <= LONGEST_LISTING:
                self.list_instructions(self.landings, last_breaks=False)
            waited = len({each.instruction for each in self.landings if each.was_masked})
            how = (f"at {waited} of them interrupts were off, and it had to wait"
                   if any(each.is_interrupt for each in self.landings)
                   else "at each of them the other CPU was let run")
            self.say(f"  {record.number('instructions')} instructions; {how}")
        self.landings.clear()

    def place(self, landing: Landing) -> Place:
        places = self.symbols.places(landing.address)
        return next((place for place in places if place.path != ONE_INSTRUCTION_HELPERS), places[0])

    def disassemble(self, landings: list[Landing]) -> dict[int, str]:
        addresses = [each.address for each in landings]
        text = output_of(tool("objdump"), "-d", "-Mintel", "--no-show-raw-insn",
                         f"--start-address={min(addresses):#x}",
                         f"--stop-address={max(addresses) + 15:#x}", self.symbols.elf)
        found = {}
        for address, code in re.findall(r"^ *([0-9a-f]{16}):\t(.*)", text, flags=re.M):
            code = re.sub(r"\[rip\+\w+\](.*?) *# \w+ <(.*)>", r"[\2]\1", code)
            code = re.sub(r"\w+ PTR |ffff\w{12} (?=<)| *#.*", "", code)
            found[int(address, 16)] = " ".join(code.split())
        return found

    def list_instructions(self, landings: list[Landing], last_breaks: bool) -> None:
        if not landings:
            return
        self.symbols.look_up(each.address for each in landings)
        code = self.disassemble(landings)
        self.say(f"  {'':>4} {'disturbed just before':<36} {'in':<24} outcome")
        for each in landings:
            place, breaks = self.place(each), last_breaks and each is landings[-1]
            if place.path.startswith(SCAFFOLDING) and not breaks:
                continue
            outcome = "BREAKS" if breaks else "ok, waited" if each.was_masked else "ok"
            self.say(f"  {each.instruction:>4} {code.get(each.address, '?'):<36.36} "
                     f"{f'{Path(place.path).name}:{place.line}':<24} {outcome}")

    def blame(self) -> None:
        if not self.culprits:
            self.say("It breaks even when nothing disturbs it before its end.")
            return
        if self.landings and self.landings[-1] == self.culprits[-1]:
            self.list_instructions(self.landings[-LINES_BEFORE_FAULT:], last_breaks=True)
        for number, each in enumerate(self.culprits):
            place = self.place(each)
            self.say(f"{'and then' if number else 'It breaks when'} {KINDS[each.letter]} before "
                     f"instruction {each.instruction}, in {place.function} at {place}:\n    {place.source}")
        name = "".join(f"-{each.instruction}{each.letter}" for each in self.culprits)
        if self.failed_sweep:
            self.say(f"round: {self.failed_sweep}{name}")

    def conclude(self) -> None:
        if self.failed_sweep is not None and self.is_wanted:
            self.blame()
        elif self.failed_sweep is not None:
            self.say("A round broke; --sweep names the instruction.")
        if self.verdict:
            self.say(f"verdict: BROKEN: {self.verdict}")
