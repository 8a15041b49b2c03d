"""The kernel's events (kernel/sched/trace.h), with names, and as spans of each thread's time."""

import enum
import struct
from dataclasses import dataclass, field
from typing import Optional, Sequence

from ..base import headers
from ..base.build import toolchain
from ..base.kinds import LOCK_KINDS, THREAD_STATES, WAIT_KINDS
from ..base.records import Record
from ..machine.load import Load
from ..machine.reports import object_name
from ..naming import told
from ..naming.memory_map import MemoryMap
from ..naming.namer import Namer
from ..naming.symbols import Place, Symbols

LAYOUT = struct.Struct("<QHHIIiQ32s")
EVENT_SIZE = LAYOUT.size
FORMAT_VERSION = 1  # of the picture, the log and the file for Perfetto


class Kind(enum.IntEnum):
    THREAD, NAME, SWITCH, BLOCK, WAKE, REQUEUE, ACQUIRE, RELEASE, LABEL, PROLOGUE, EPILOGUE, CALLERS = headers.enum(
        "kernel/sched/trace.h", "trace_kind").values()


class Cause(enum.Enum):
    """Why a thread blocks."""

    OBJECT, SLEEP, JOIN, INPUT, OUTPUT = range(5)


# To the kernel these are mailboxes like any other, so only init's names for them tell.
STREAMS = dict(zip(headers.texts("user/servers/server.h", "STREAM_NAMES"), (Cause.INPUT, Cause.OUTPUT, Cause.OUTPUT)))


@dataclass
class Span:
    start: int
    end: int
    state: str  # running, ready or blocked
    cpu: int
    on: str = ""  # what a blocked thread waits for
    cause: Optional[Cause] = None
    wait: Optional["Event"] = None


@dataclass
class Thread:
    program: str = "kernel"
    process: int = 0
    number: int = 0
    name: str = ""
    spans: list[Span] = field(default_factory=list)

    @property
    def title(self) -> str:
        if not self.number:
            return "idle"
        return self.name or ("main" if self.number == 1 else f"thread {self.number}")

    @property
    def full_title(self) -> str:
        return f"{self.program}[{self.process}] {self.title}" if self.number else self.title


@dataclass
class Event:
    time: int  # nanoseconds since the program's start
    kind: Kind
    cpu: int
    thread: Thread
    other: Thread
    detail: int
    address: int
    name: str  # for an event with an object, its name as a report would give it
    in_epilogue: str
    cause: Optional[Cause] = None  # of a BLOCK or REQUEUE
    callers: tuple[int, ...] = ()  # of a BLOCK: return addresses in ring 3

    @property
    def waker(self) -> Optional[Thread]:
        """The thread that caused a wakeup; None if an interrupt's epilogue did."""
        return None if self.in_epilogue else self.thread


def cause_of(event: Event) -> Cause:
    kind = WAIT_KINDS[event.detail]
    if kind == "sleep":
        return Cause.SLEEP
    if kind == "event" and event.other.number:  # the one kind of event that has an owner
        return Cause.JOIN
    return STREAMS.get(event.name, Cause.OBJECT)


def printable(raw: bytes) -> str:
    text = raw.partition(b"\0")[0].decode(errors="replace")
    return "".join(letter if letter.isprintable() else "?" for letter in text)


class Trace:
    def __init__(self, data: bytes, summary: Record, load: Load, command: list[str], cpus: int,
                 first_shown: int) -> None:
        self.command = printable(" ".join(command).encode(errors="replace"))
        self.cpus, self.first_shown, self.lost = cpus, first_shown, summary.number("lost")
        self.symbols = {name: Symbols(elf) for name, elf in load.symbols.items()}
        self.namers: dict[str, Namer] = {}
        self.threads: dict[int, Thread] = {}
        self.events = self.decode(data)
        starts = [event.time for event in self.events
                  if event.kind == Kind.THREAD and self.is_shown(event.other)]
        origin = starts[0] if starts else 0
        for event in self.events:
            event.time -= origin
        self.end = self.events[-1].time if self.lost else summary.number("end") - origin
        self.name_objects()
        self.cut_spans()
        self.events = [event for event in self.events if event.time >= 0 and event.kind != Kind.LABEL]

    @property
    def overflow(self) -> str:
        return (f"the trace buffer overflowed after {self.end / 1e6:.1f} ms; "
                f"{self.lost} later events are missing")

    @staticmethod
    def is_shown(thread: Thread) -> bool:
        """Is it the program's, and not a server's or the kernel's?"""
        return thread.number > 0 and thread.program not in toolchain("servers")

    def decode(self, data: bytes) -> list[Event]:
        events, epilogues, callers = [], dict[int, str](), dict[int, tuple[int, ...]]()
        # CPUs take their places in the buffer a moment before they read the clock.
        for time, kind, cpu, actor, subject, detail, address, name in sorted(
                LAYOUT.iter_unpack(data), key=lambda fields: int(fields[0])):
            if not time:  # its CPU was stopped in the middle of writing it
                continue
            if kind == Kind.CALLERS:
                callers[cpu] = struct.unpack("<8I", name)
                continue
            if kind == Kind.THREAD:
                self.threads[subject] = Thread(printable(name), address, detail)
            event = Event(time, Kind(kind), cpu, self.threads.setdefault(actor, Thread()),
                          self.threads.setdefault(subject, Thread()), detail, address,
                          printable(name), epilogues.get(cpu, ""))
            if kind == Kind.BLOCK:
                event.callers = callers.pop(cpu, ())
            if kind == Kind.NAME:
                event.other.name = event.name
            if kind == Kind.EPILOGUE:
                epilogues[cpu] = event.name if detail else ""
            events.append(event)
        return events

    def name_objects(self) -> None:
        labels: dict[int, Event] = {}
        names: dict[tuple[str, str, str, int, int], str] = {}
        for event in self.events:
            if event.kind == Kind.LABEL:
                labels[event.cpu] = event
            if event.kind in (Kind.BLOCK, Kind.REQUEUE):
                event.cause = cause_of(event)
            elif event.kind not in (Kind.ACQUIRE, Kind.RELEASE):
                continue
            kind, made_at = WAIT_KINDS[event.detail], 0
            if kind == "futex" and event.cpu in labels and labels[event.cpu].detail in LOCK_KINDS:
                kind, made_at = LOCK_KINDS[labels[event.cpu].detail], labels[event.cpu].address
            key = (event.thread.program, kind, event.name, event.address, made_at)
            if kind == "told":
                event.name = told.as_object(event.name, self.symbols.values())
            elif event.cause == Cause.JOIN:
                event.name = f"the end of {event.other.title}"
            elif event.cause == Cause.SLEEP or event.name or key[0] not in self.symbols:
                event.name = event.name or kind
            else:
                if key not in names:
                    names[key] = self.name_of(*key)
                event.name = names[key]

    def name_of(self, program: str, kind: str, name: str, address: int, made_at: int) -> str:
        if program not in self.namers:
            self.namers[program] = Namer(self.symbols[program].program, MemoryMap(), {})
        namer = self.namers[program]
        return namer.distinct(object_name(self.symbols[program], namer, kind, name, address, made_at), address)

    def look_up_waits(self) -> None:
        for program, symbols in self.symbols.items():
            symbols.look_up({address - 1 for event in self.events if event.thread.program == program
                             for address in event.callers if address})

    def place_of(self, wait: Event) -> Optional[Place]:
        """The user's line behind a BLOCK."""
        symbols = self.symbols.get(wait.thread.program)
        return next(filter(None, map(symbols.call_site, wait.callers)), None) if symbols else None

    def cut_spans(self) -> None:
        awaited: dict[int, list[Event]] = {}

        def enter(thread: Thread, event: Event, state: str, waits: Sequence[Event] = ()) -> None:
            if thread.spans and thread.spans[-1].end > event.time:
                thread.spans[-1].end = event.time
            if state != "ended":
                thread.spans.append(Span(event.time, self.end, state, event.cpu,
                                         ", ".join(wait.name for wait in waits),
                                         *((waits[0].cause, waits[0]) if waits else (None, None))))

        for event in self.events:
            if event.kind == Kind.BLOCK:
                awaited.setdefault(event.cpu, []).append(event)
            elif event.kind == Kind.SWITCH:
                enter(event.thread, event, THREAD_STATES[event.detail], awaited.pop(event.cpu, []))
                enter(event.other, event, "running")
            elif event.kind in (Kind.THREAD, Kind.WAKE):
                enter(event.other, event, "ready")
            elif event.kind == Kind.REQUEUE:
                enter(event.other, event, "blocked", [event])
        for thread in self.threads.values():
            thread.spans = [span for span in thread.spans if span.end > 0]
            for span in thread.spans:
                span.start = max(span.start, 0)
