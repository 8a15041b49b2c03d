"""What user/check reports, in sentences about the user's source."""

import functools
from pathlib import Path
from typing import Callable, Optional

from . import DEADLOCK, FAILURE, FOUND_FAULT
from .records import Record
from .replay import OBSERVE, Settings
from .symbols import Symbols
from .wording import DOUBTS, FINDINGS, GAPS, LIBERTIES, NOTES

PREFIX = "check "
WRITES, ATOMIC, FREES, RETURNS = 1, 2, 4, 8  # enum access_kind


def parse(line: str) -> Record:
    """A word, then key=value fields; the last may be `text`, which has spaces."""
    head, _, text = line[len(PREFIX):].partition(" text=")
    kind, *pairs = head.split(" ")
    return Record(kind, {"text": text, **dict(pair.partition("=")[::2] for pair in pairs)})


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def verb_of(kind: int) -> str:
    return "frees" if kind & FREES else "writes" if kind & WRITES else "reads"


class Findings:
    def __init__(self, elf: Path, settings: Settings) -> None:
        self.elf, self.settings = elf, settings
        self.status: Optional[int] = None  # overrides the program's
        self.objects: dict[int, Record] = {}
        self.threads: dict[int, Record] = {}
        self.assumptions: dict[str, int] = {}  # each with a site
        self.parts: list[Record] = []  # of a report that is still arriving
        self.last_liberty = Record("liberty", {})
        self.said: set[str] = set()
        self.handlers: dict[str, Callable[[Record], None]] = {}  # explore adds its own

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
        elif record.kind == "object":
            self.objects[record.number("address")] = record
        elif record.kind == "thread":
            self.threads[record.number("number")] = record
        elif record.kind in ("edge", "link", "unfinished"):
            self.parts.append(record)
        elif record.kind in writers:
            self.say_once("\n".join(writers[record.kind](record)), say)
            self.parts, self.status = [], DEADLOCK if record.kind == "deadlock" else FOUND_FAULT
        elif record.kind == "assumption":
            self.note_assumption(record, say)
        elif record.kind in ("liberty", "store"):
            if text := self.liberty(record):
                self.say_once(text, say)
        elif record.kind == "cut":
            say("the run has reached its bound, and was cut")
        elif record.kind in ("refusal", "error"):
            why = "this program cannot be checked: it " if record.kind == "refusal" else ""
            say(f"interlock: {why}{record.text('text')}")
            self.status = FAILURE
        return True

    def say_once(self, text: str, say: Callable[[str], None]) -> None:
        if text not in self.said:
            say(text)
        self.said.add(text)

    # ---- Names ----

    def place(self, site: int) -> str:
        return str(self.symbols.call_site(site) or "the library")

    def title(self, number: int) -> str:
        record = self.threads.get(number)
        if record is None:
            return f"thread {number}" + (" (main)" if number == 1 else "")
        name = record.text("text") or self.symbols.places(record.number("function"))[0].function
        return f"thread {number} ({name})"

    def name(self, address: int, size: Optional[int] = None) -> str:
        record = self.objects.get(address)
        variable = self.symbols.variable(address, size)
        if record and record.text("text"):
            return record.text("text")
        if variable or record is None:
            return variable or f"{address:#x}"
        made_at = self.place(record.number("made_at"))
        if "offset" not in record.fields:
            return f"<initialized at {made_at}>"
        return f"<byte {record.text('offset')} of block {record.text('serial')}, from {made_at}>"

    # ---- Assumptions and liberties ----

    def assumed(self, sentences: dict[str, str]) -> list[str]:
        weak_atomics = "had x86's store buffers" if self.settings.model else "ran as if they were seq_cst"
        return [sentence.format(place=self.place(site), weak_atomics=weak_atomics,
                                function=self.symbols.places(site - 1)[0].function)
                for what, sentence in sentences.items() if (site := self.assumptions.get(what)) is not None]

    def note_assumption(self, record: Record, say: Callable[[str], None]) -> None:
        """An observed run tells them as it exits. It claims little, so only a few are worth a line."""
        self.assumptions[record.text("what")] = record.number("site")
        if self.settings.mode == OBSERVE:
            worth = {what: (NOTES | GAPS)[what] for what in ("threads_left", "unseen_assembly", "partial")}
            for sentence in self.assumed(worth | DOUBTS if self.status else worth):
                self.say_once(f"note: {sentence}", say)

    def liberty(self, record: Record) -> str:
        """Empty for one of weak memory, whose store is told next."""
        store = {}
        if record.kind == "store":
            record, told = self.last_liberty, record
            size = min(told.number("size"), 8)
            value = int.from_bytes(told.number("value").to_bytes(8, "little")[:size], "little", signed=True)
            origin = (f"which {self.title(told.number('other'))} stored at {self.place(told.number('other_site'))}"
                      if told.number("other_site") else "its first value")
            store = {"store": f"{self.name(told.number('object'), size)} = {value}, {origin}"}
        elif record.text("what").endswith("store"):
            self.last_liberty = record
            return ""
        return "this schedule takes a liberty: " + LIBERTIES[record.text("what")][1].format(
            thread=self.title(record.number("thread")), place=self.place(record.number("site")), **store)

    # ---- Failures ----

    def access(self, record: Record, which: str) -> str:
        kind = record.number(f"{which}_kind")
        what = "ends its life, by returning" if kind & RETURNS else f"{verb_of(kind)} it"
        how = " atomically" if kind & ATOMIC else ""
        return f"  {self.title(record.number(which))} {what}{how} at {self.place(record.number(f'{which}_site'))}"

    def race(self, record: Record) -> list[str]:
        name = self.name(record.number("object"))
        accesses = [self.access(record, "first"), self.access(record, "second")]
        if (record.number("first_kind") | record.number("second_kind")) & RETURNS:
            return [f"data race on {name}: its function may return while another thread still uses it", *accesses]
        return [f"data race on {name}: nothing orders these two accesses", *accesses]

    def finding(self, record: Record) -> list[str]:
        fields = {"object": self.name(record.number("object")), "verb": verb_of(record.number("kind")),
                  "other": self.title(record.number("other")), "size": counted(record.number("size"), "byte"),
                  "other_place": self.place(record.number("other_site"))}
        heading, deed, elsewhere = (text.format(**fields) for text in FINDINGS[record.text("what")])
        lines = [heading, f"  {self.title(record.number('thread'))} {deed} at {self.place(record.number('site'))}"]
        return lines + [f"  {elsewhere}"] * bool(elsewhere and record.number("other_site"))

    def cycle(self, _: Record) -> list[str]:
        return [f"lock order: {len(self.parts)} locks are taken in a cycle, which can deadlock", *(
            f"  {self.title(edge.number('thread'))} holds {self.name(edge.number('from'))} "
            f"(taken at {self.place(edge.number('from_site'))}) and takes "
            f"{self.name(edge.number('to'))} at {self.place(edge.number('to_site'))}"
            for edge in reversed(self.parts))]

    def deadlock(self, record: Record) -> list[str]:
        """Worded like the kernel's own report."""
        links = {link.number("thread"): link for link in sorted(self.parts, key=lambda link: link.number("owner"))}
        held: dict[int, dict[str, None]] = {}
        for link in links.values():
            if link.number("owner") and not link.number("joins"):
                text = f"{self.name(link.number('object'))} (taken at {self.place(link.number('taken_at'))})"
                held.setdefault(link.number("owner"), {})[text] = None

        def sentence(thread: int) -> str:
            holds = f"holds {', '.join(held[thread])} and " if thread in held else ""
            if (link := links.get(thread)) is None:
                return f"  thread {thread} {holds}has ended"
            awaited = self.name(link.number("object")) + (" to end" if link.number("joins") else "")
            who = self.title(thread) if thread == 1 else f"thread {thread}"
            return f"  {who} {holds}waits for {awaited} at {self.place(link.number('site'))}"

        heading = ("threads are stuck behind a held lock, while the program goes on without them"
                   if record.text("what") == "stuck"
                   else f"{len(links)} threads wait for each other" if len(links) > 1 else "a thread waits for itself")
        return [f"deadlock: {heading}", *map(sentence, sorted({*links, *held}))]

    def livelock(self, _: Record) -> list[str]:
        return ["livelock: threads keep running, and none of them gets anywhere", *(
            f"  {self.title(part.number('thread'))} "
            f"{'waits' if part.number('blocked') else 'loops'} at {self.place(part.number('site'))}"
            for part in self.parts)]
