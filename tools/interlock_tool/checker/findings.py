"""What user/check reports, in sentences about the user's source."""

import functools
import re
from pathlib import Path
from typing import Callable, Optional

from .. import DEADLOCK, FAILURE, FOUND_FAULT
from ..base import headers, layout
from ..base.records import Record
from ..base.words import counted
from ..naming import memory_map, told
from ..naming.namer import Name, Namer
from ..naming.places import tag_of, untagged
from ..naming.symbols import Symbols
from . import advice
from .job import Job
from .replay import OBSERVE, REPLAY, Settings
from .story import Step, Story
from .wording import DEADLOCKS, DOUBTS, ENDED_BLOCK, FINDINGS, GAPS, LATE_TIMER, LIBERTIES, MENDS, NOTES, OUTLIVE

PREFIX = "check "
WRITES, ATOMIC, FREES, RETURNS = map(headers.enum("user/check/model/accesses.h", "access_kind").__getitem__,
                                     ("WRITES", "ATOMIC", "FREES", "RETURNS"))


def parse(line: str) -> Record:
    """A word, then key=value fields; the last may be `text`, which has spaces."""
    head, _, text = line[len(PREFIX):].partition(" text=")
    kind, *pairs = head.split(" ")
    return Record(kind, {"text": text, **dict(pair.partition("=")[::2] for pair in pairs)})


def verb_of(kind: int) -> str:
    return "frees" if kind & FREES else "writes" if kind & WRITES else "reads"


class Findings:
    def __init__(self, elf: Path, settings: Settings, most_lines: int) -> None:
        self.elf, self.settings, self.most_lines = elf, settings, most_lines
        self.status: Optional[int] = None  # overrides the program's
        self.memory = memory_map.MemoryMap()
        self.story, self.job = Story(), Job()
        self.known_namer: Optional[Namer] = None
        self.owners: dict[str, list[int]] = {}  # of each name that has been given
        self.threads: dict[int, Record] = {}
        self.first_with: dict[int, int] = {}  # for each function, a thread that has started with it
        self.assumptions: dict[str, int] = {}  # each with a site
        self.loans: set[tuple[int, int, int]] = set()  # see describe_loan
        self.parts: list[Record] = []  # of a report that is still arriving
        self.last_liberty = Record("liberty", {})
        self.said: set[str] = set()
        self.handlers: dict[str, Callable[[Record], None]] = {}  # explore adds its own

        # Of the latest failure.
        self.culprits: set[int] = set()
        self.key_accesses: list[tuple[int, int, int]] = []  # thread, site, address
        self.advice = ""

    @functools.cached_property
    def symbols(self) -> Symbols:
        return Symbols(self.elf)

    def feed(self, line: str, say: Callable[[str], None]) -> bool:
        """False if the line is the program's own."""
        if not line.startswith(PREFIX):
            return False
        record = parse(line)
        writers = {"race": self.race, "finding": self.finding, "cycle": self.cycle, "deadlock": self.deadlock,
                   "livelock": self.livelock}
        if record.kind in self.handlers:
            self.handlers[record.kind](record)
        elif record.kind in memory_map.RECORDS:
            self.memory.feed(record)
            self.known_namer = None
        elif record.kind in Story.RECORDS:
            self.note_story(record)
        elif record.kind in Job.RECORDS:
            self.job.feed(record)
        elif record.kind == "loan":
            self.loans.add((record.number("site"), record.number("owner_site"), record.number("offset")))
        elif record.kind == "thread":
            self.threads[record.number("number")] = record
            first = self.first_with.setdefault(record.number("function"), record.number("number"))
            self.memory.twins |= {first, record.number("number")} if first != record.number("number") else set()
        elif record.kind in ("edge", "link", "unfinished"):
            self.parts.append(record)
        elif record.kind in writers:
            self.say_failure(writers[record.kind](record), say)
            self.parts, self.status = [], DEADLOCK if record.kind == "deadlock" else FOUND_FAULT
        elif record.kind == "assumption":
            self.note_assumption(record, say)
        elif record.kind in ("liberty", "store"):
            if text := self.liberty(record):
                self.say_once(layout.fitted(text), say)
        elif record.kind == "cut":
            say("the run has reached its bound, and was cut")
        elif record.kind in ("refusal", "error"):
            why = "this program cannot be checked: it " if record.kind == "refusal" else ""
            say(f"interlock: {why}{record.text('text')}")
            self.status = FAILURE
        return True

    def note_story(self, record: Record) -> None:
        self.story.feed(record)
        if record.kind == "step" and record.number("size") == 8 and self.memory.block_at(record.number("value")):
            before = {0} if not self.story.steps[-1].reads_only else set()  # a pointer that changes names nothing
            self.memory.pointers[record.number("object")] |= {record.number("value"), *before}
            self.known_namer = None

    def note_fault(self, status: int) -> None:
        """Of any process, whatever its parent makes of that."""
        if self.settings.mode == OBSERVE and self.settings.is_job:
            self.status = self.status or status

    @property
    def advises_at_once(self) -> bool:
        """A search has more to say in between."""
        return self.settings.mode in (OBSERVE, REPLAY)

    def say_failure(self, sentences: list[str], say: Callable[[str], None]) -> None:
        ending = layout.advice(self.advice) if self.advises_at_once else []
        self.say_once(layout.failure(sentences, self.most_lines) + ending, say)

    def say_once(self, lines: list[str], say: Callable[[str], None]) -> None:
        if (text := "\n".join(lines)) not in self.said:
            say(text)
        self.said.add(text)

    # ---- Names ----

    def place(self, site: int) -> str:
        return str(self.symbols.call_site(site) or "the library")

    def title(self, number: int) -> str:
        record = self.threads.get(number)
        if record is None:
            return self.job.title(number, "main" if number == 1 else "")
        return self.job.title(number, record.text("text") or self.symbols.places(record.number("function"))[0].function)

    def who(self, number: int) -> str:
        return self.job.who(number)

    @property
    def namer(self) -> Namer:
        self.known_namer = self.known_namer or Namer(self.symbols.program, self.memory, self.owners)
        return self.known_namer

    def find(self, address: int, size: int = 0) -> Name:
        origin = self.memory.origins.get(address)
        if address in self.memory.kinds:
            return Name(self.memory.kinds[address] + (f" of {self.place(origin)}" if origin else ""))
        return self.namer.find(address, size) or Name(
            f"the object made at {self.place(origin)}" if origin else f"{untagged(address):#x}")

    def name(self, address: int, size: int = 0) -> str:
        is_file = address in self.memory.kinds and not self.memory.origins[address]
        return self.namer.distinct(str(self.find(address, size)), 0 if is_file else untagged(address))

    def origin(self, address: int) -> list[str]:
        """For a block that goes by its number."""
        block = self.memory.block_at(address)
        number = block and re.search(rf"\w+#{block.serial}\b", self.name(address))
        return [f"  {number[0]} was allocated at {self.place(block.made_at)}"] if block and number else []

    def value(self, address: int, size: int, bits: int) -> str:
        return self.namer.value(bits, size, self.find(address, size).type)

    def event(self, step: Step) -> str:
        text = step.verb
        if step.object and step.verb not in ("wakes", "times out"):
            text += " " + self.name(step.object, step.size)
        if step.value is not None:
            text += " = " + self.value(step.object, step.size, step.value)
        return f"{text}: {step.remark}" if step.remark else text

    # ---- Assumptions and liberties ----

    def assumed(self, sentences: dict[str, str]) -> list[str]:
        weak_atomics = "had x86's store buffers" if self.settings.model else "ran as if they were seq_cst"
        return [sentence.format(place=self.place(site), weak_atomics=weak_atomics,
                                at_place=f" at {self.place(site)}" * bool(site),
                                function=self.symbols.places(site - 1)[0].function)
                for what, sentence in sentences.items() if (site := self.assumptions.get(what)) is not None]

    def ended_blocks(self) -> list[str]:
        """Of locals that a thread has used after their block, though not their function, had ended."""
        sentences = []
        for site, owner_site, offset in sorted(self.loans):
            there = [each for each in self.symbols.program.locals_at(owner_site - 1)
                     if not each.is_indirect and 0 <= offset - each.place < each.type.size]
            if there and not any(each.is_in_scope for each in there):
                sentences.append(ENDED_BLOCK.format(local=there[0], place=self.place(site)))
        return list(dict.fromkeys(sentences))

    def note_assumption(self, record: Record, say: Callable[[str], None]) -> None:
        """An observed run tells them as it exits. It claims little, so only a few are worth a line."""
        self.assumptions[record.text("what")] = record.number("site")
        if self.settings.mode == OBSERVE:
            worth = {what: (NOTES | GAPS)[what] for what in ("threads_left", "unseen_assembly", "partial")}
            for sentence in self.assumed(worth | DOUBTS if self.status else worth):
                self.say_once(layout.fitted(f"note: {sentence}"), say)

    def is_timers_delay(self, liberty: Record) -> bool:
        return liberty.text("what") == "delay" and liberty.number("thread") == self.job.timer

    def liberty(self, record: Record) -> str:
        """Empty for one of weak memory, whose store is told next."""
        store = {}
        if record.kind == "store":
            record, told = self.last_liberty, record
            size = min(told.number("size"), 8)
            value = self.value(told.number("object"), size, told.number("value"))
            origin = (f"which {self.title(told.number('other'))} stored at {self.place(told.number('other_site'))}"
                      if told.number("other_site") else "its first value")
            store = {"store": f"{self.name(told.number('object'), size)} = {value}, {origin}"}
        elif record.text("what").endswith("store"):
            self.last_liberty = record
            return ""
        sentence = LATE_TIMER if self.is_timers_delay(record) else LIBERTIES[record.text("what")][1]
        return "this schedule takes a liberty: " + sentence.format(
            thread=self.title(record.number("thread")), place=self.place(record.number("site")), **store)

    # ---- Failures ----

    def access(self, record: Record, which: str) -> str:
        kind = record.number(f"{which}_kind")
        what = "ends its life, by returning" if kind & RETURNS else f"{verb_of(kind)} it"
        how = " atomically" if kind & ATOMIC else ""
        return f"  {self.title(record.number(which))} {what}{how} at {self.place(record.number(f'{which}_site'))}"

    def race(self, record: Record) -> list[str]:
        address, sides = record.number("object"), ("first", "second")
        first, second = (advice.Access(record.number(side), record.number(f"{side}_site"),
                                       self.story.lock_sets[record.number(f"{side}_locks")]) for side in sides)
        self.culprits = {first.thread, second.thread}
        self.key_accesses = [(access.thread, access.site, address) for access in (first, second)]
        kinds = record.number("first_kind") | record.number("second_kind")
        self.advice = (OUTLIVE if kinds & RETURNS else MENDS["freed"] if kinds & FREES
                       else advice.on_race(address, first, second, self.story, self))
        why = ("its function may return while another thread still uses it" if kinds & RETURNS
               else "nothing orders these two accesses")
        return [f"data race on {self.name(address)}: {why}", *(self.access(record, side) for side in sides),
                *self.origin(address)]

    def finding(self, record: Record) -> list[str]:
        address = record.number("object")
        self.key_accesses = [(record.number(thread), record.number(site), address) for thread, site in (
            ("thread", "site"), ("other", "other_site")) if record.number(thread) and record.number(site)]
        self.culprits = {record.number("thread"), record.number("other")} - {0}
        self.advice = MENDS[record.text("what")]
        fields = {"object": self.name(address), "verb": verb_of(record.number("kind")),
                  "other": self.title(record.number("other")), "size": counted(record.number("size"), "byte"),
                  "other_place": self.place(record.number("other_site"))}
        heading, deed, elsewhere = (text.format(**fields) for text in FINDINGS[record.text("what")])
        lines = [heading, f"  {self.title(record.number('thread'))} {deed} at {self.place(record.number('site'))}"]
        lines += [f"  {elsewhere}"] * bool(elsewhere and record.number("other_site"))
        return lines + self.origin(address) * ("allocated" not in elsewhere)

    def cycle(self, _: Record) -> list[str]:
        edges = self.parts[::-1]
        orders = [(self.who(edge.number("thread")), self.name(edge.number("from")), self.name(edge.number("to")))
                  for edge in edges]
        self.advice = advice.on_orders(orders)
        return [f"lock order: {len(edges)} locks are taken in a cycle, which can deadlock", *(
            f"  {self.title(edge.number('thread'))} holds {held} (taken at {self.place(edge.number('from_site'))}) "
            f"and takes {wanted} at {self.place(edge.number('to_site'))}"
            for edge, (_, held, wanted) in zip(edges, orders))]

    def deadlock(self, record: Record) -> list[str]:
        """Worded like the kernel's own report."""
        links = {link.number("thread"): link for link in sorted(self.parts, key=lambda link: link.number("owner"))}
        held: dict[int, dict[str, str]] = {}  # each lock with its place
        for link in links.values():
            if link.number("owner") and not link.number("joins"):
                held.setdefault(link.number("owner"), {})[self.name(link.number("object"))] = self.place(
                    link.number("taken_at"))
        awaited = {thread: self.name(link.number("object")) + " to end" * link.number("joins")
                   for thread, link in links.items() if link.number("object")}
        self.culprits = {*links, *held}
        self.advice = advice.on_waiting([
            advice.Waiter(self.who(each), list(held.get(each, ())), awaited.get(each, ""))
            for each in sorted(self.culprits)])
        if record.text("what") in ("all", "left"):
            self.advice = advice.on_blocked_job([link.text("text") for link in links.values()], self.story, self)
        not_copied = {link.number("owner") for thread, link in links.items()
                      if tag_of(link.number("object")) and self.job.are_apart(thread, link.number("owner"))}
        if not_copied or record.number("in_handler"):
            self.advice = MENDS["held_at_fork" if not_copied else "lock_in_handler"]

        def sentence(thread: int) -> str:
            locks = ", ".join(f"{lock} (taken at {place})" for lock, place in held.get(thread, {}).items())
            holds = f"holds {locks} and " * bool(locks)
            if thread in not_copied:
                return f"  {self.who(thread)} held {locks} during the fork, and is not in the child"
            if thread not in links:
                return f"  {self.who(thread)} {holds}has ended"
            who = self.title(thread) if thread == 1 or self.job.home_of(thread) else self.who(thread)
            what = (f"for {awaited[thread]}" if thread in awaited
                    else told.phrase(links[thread].text("text"), [self.symbols]))
            return f"  {who} {holds}waits {what}{',' * (', ' in what)} at {self.place(links[thread].number('site'))}"

        heading = DEADLOCKS.get(record.text("what")) or (
            f"{len(links)} threads wait for each other" if len(links) > 1 else "a thread waits for itself")
        return [f"deadlock: {heading}", *map(sentence, sorted(self.culprits))]

    def livelock(self, _: Record) -> list[str]:
        self.culprits, self.advice = {part.number("thread") for part in self.parts}, MENDS["livelock"]
        return ["livelock: threads keep running, and none of them gets anywhere", *(
            f"  {self.title(part.number('thread'))} "
            f"{'waits' if part.number('blocked') else 'loops'} at {self.place(part.number('site'))}"
            for part in self.parts)]
