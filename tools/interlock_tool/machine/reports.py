"""Turns the kernel's reports (kernel/diag/report.c) into sentences about the user's source."""

import functools
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Callable, Iterable, Optional

from ..base import layout
from ..base.kinds import LEVELS, LOCK_KINDS, THREAD_STATES, WAIT_KINDS
from ..base.records import Record
from ..checker import advice
from ..naming import told
from ..naming.memory_map import MemoryMap, Surveyor
from ..naming.namer import Namer
from ..naming.symbols import Place, Symbols
from .load import Load

Reader = Callable[[int, int], int]  # gives the word at an address of a space


def object_name(symbols: Symbols, namer: Namer, kind: str, name: str, address: int, made_at: int) -> str:
    """As in the source; or by its given name; or by where it was made."""
    found = namer.find(address) if address else None
    site = symbols.call_site(made_at)
    if found or name:
        return str(found or f'{kind} "{name}"')
    if site:
        return f"the {kind} initialized at {site}"
    return f"the {kind} at {address:#x}" if address else f"a {kind} without a name"


def format_backtrace(places: list[Place], indent: str) -> list[str]:
    lines: list[str] = []
    for index, place in enumerate(places):
        text = f"{indent}{place.function}" + (f" at {place}" if place.line else "")
        if index < 2 or not places[index - 2] == places[index - 1] == place:
            lines.append(text)
        elif not lines[-1].endswith("..."):
            lines.append(f"{indent}... and so on ...")
    return lines


def is_orphaned(wait: Record) -> bool:
    return LOCK_KINDS.get(wait.number("lock")) == "mutex" and bool(wait.number("address")) and not wait.number("owner")


@dataclass
class Thread:
    record: Record
    waits: list[Record] = field(default_factory=list)


class Reporter:
    def __init__(self, load: Load, timeout: Optional[float], say: Callable[[str], None], most_lines: int) -> None:
        self.load, self.timeout, self.say, self.most_lines = load, timeout, say, most_lines
        self.read: Optional[Reader] = None  # while the machine stands still
        self.advice = ""
        self.namers: dict[int, Namer] = {}  # by process
        self.owners: dict[str, list[int]] = {}
        self.kernel = Symbols(load.kernel_symbols)
        self.programs = {name: Symbols(elf) for name, elf in load.symbols.items()}
        self.explained: set[int] = set()  # threads whose cycle has been shown
        self.head = Record("report", {})
        self.threads: dict[int, Thread] = {}
        self.cpus: list[Record] = []
        self.cycle_length = 0
        self.begun: list[tuple[Record, dict[int, Thread]]] = []  # a long report lets others in between

    def feed(self, record: Record) -> None:
        if record.kind == "report":
            self.head, self.threads, self.cpus = record, {}, []
            self.begun.append((self.head, self.threads))
        elif record.kind == "cycle":
            self.cycle_length = record.number("length")
        elif record.kind == "thread":
            self.threads[record.number("id")] = Thread(record)
        elif record.kind == "wait" and record.number("thread") in self.threads:
            self.threads[record.number("thread")].waits.append(record)
        elif record.kind == "cpu":
            self.cpus.append(record)
        elif record.kind == "end":
            writers = {"fault": self.fault, "cycle": self.cycle, "stuck": self.stuck, "left": self.left_behind,
                       "panic": self.panic, "timeout": self.time_is_up}
            self.namers, self.owners, kind = {}, {}, self.head.text("kind")
            is_new = not self.explained & set(self.threads)
            lines = layout.failure(writers[kind](), self.most_lines * (kind != "panic"))
            findings = self.load.findings
            if findings and kind == "fault":
                findings.note_fault(self.head.number("status"))
            # What a server tells of a wait is an explanation already.
            kinds = {WAIT_KINDS[wait.number("kind")] for thread in self.threads.values() for wait in thread.waits}
            needs_advice = kind in ("cycle", "stuck") and is_new and kinds and "told" not in kinds
            if needs_advice and (not findings or findings.advises_at_once):
                self.advice = advice.on_waiting(self.waiters())
            self.say("\n".join(lines))
            self.begun.pop()
            if self.begun:
                self.head, self.threads = self.begun[-1]
            if not self.load.program:
                self.conclude()

    def conclude(self) -> None:
        """A cycle is reported when it forms, and more may follow. So the advice waits for the run's end."""
        if self.advice:
            self.say("\n".join(layout.advice(self.advice)))
        self.advice = ""

    # ---- Words for one thread ----

    def symbols(self, thread: Thread) -> Symbols:
        return self.programs.get(thread.record.text("program"), self.kernel)

    def title(self, thread_id: int) -> str:
        if thread_id not in self.threads:
            return "a thread of another program"
        if self.load.findings and (number := self.load.findings.job.numbers.get(thread_id)):
            return self.load.findings.title(number)
        record = self.threads[thread_id].record
        if not record.number("number"):
            is_kernels = record.text("name") and THREAD_STATES[record.number("state")] != "ended"
            return f"kernel thread {record.text('name')}" if is_kernels else "a thread that is ending"
        name = record.text("name") or ("main" if record.number("number") == 1 else "")
        title = f"thread {record.number('number')}" + (f" ({name})" if name else "")
        processes = {other.record.number("process") for other in self.shown()}
        # A checked program is the explorer's child, but not the user's.
        is_child = record.number("job") not in (0, record.number("process")) and not self.load.findings
        kind = self.head.text("kind")
        if processes != {record.number("process")} or kind == "left" or (is_child and kind == "fault"):
            title += f" of {record.text('program')}[{record.number('process')}]"
        return title

    def shown(self) -> list[Thread]:
        """All but the servers' threads, unless one of those is the subject."""
        return [thread for thread in self.threads.values()
                if thread.record.number("job") or not thread.record.number("number")
                and thread.record.text("name") != "boot"] or list(self.threads.values())

    def backtrace(self, thread: Thread) -> list[Place]:
        text = thread.record.text("user") or thread.record.text("kernel")
        places = self.symbols(thread).backtrace(text) if text else []
        while len(places) > 1 and places[-1].is_library and not all(p.is_library for p in places):
            places.pop()  # the start-up code
        return places

    def position(self, thread: Thread) -> str:
        places = [place for place in self.backtrace(thread) if not place.is_library
                  and not place.path.startswith(("kernel/sync", "kernel/sched"))]
        if not places:
            return ""
        # Behind a helper of the toolkit or of the demos, the caller is what tells threads apart.
        callers = [place for place in places
                   if not place.path.startswith(("user/sync/", "user/demos/common/"))]
        return f" at {(callers or places)[0]}"

    def memory_of(self, process: int) -> MemoryMap:
        """The heap and the stacks are searched only for a lock that is no global."""
        threads = [thread for thread in self.threads.values() if thread.record.number("process") == process]
        program, read = self.symbols(threads[0]).program, self.read
        wanted = [address for thread in threads for wait in thread.waits
                  if (address := wait.number("address")) and not program.symbol_at(address)]
        if not wanted or not read:
            return MemoryMap()
        surveyor = Surveyor(functools.partial(read, threads[0].record.number("space")), wanted)
        for variable in program.globals:
            surveyor.add_span(variable.place, variable.type.size)
        # A cycle is reported without the main thread, whose locals its locks may well be.
        stacks = {threads[0].record.number("oldest"): threads[0].record.number("oldest_frame")}
        stacks |= {thread.record.number("number"): thread.record.number("frame") for thread in threads}
        for number, frame in stacks.items():
            surveyor.add_stack(number, frame)
        return surveyor.survey()

    def namer(self, thread: Thread) -> Namer:
        process = thread.record.number("process")
        if process not in self.namers:
            self.namers[process] = Namer(self.symbols(thread).program, self.memory_of(process), self.owners)
        return self.namers[process]

    def awaited(self, thread: Thread, wait: Record) -> str:
        if wait.text("type") == "thread":
            return f"{self.title(wait.number('owner'))} to end"
        if wait.text("type") == "process":
            return f"process {wait.text('name')} to end"
        if wait.text("type") == "reply from":
            return f'a reply from mailbox "{wait.text("name")}"'
        kind = wait.text("type") or LOCK_KINDS.get(wait.number("lock"), "")
        name = object_name(self.symbols(thread), self.namer(thread), kind or WAIT_KINDS[wait.number("kind")],
                           wait.text("name"), wait.number("address"), wait.number("made_at") if kind else 0)
        return self.namer(thread).distinct(name, wait.number("queue"))

    def holdings(self) -> dict[int, dict[str, Optional[Place]]]:
        """For each thread, the locks that it holds and somebody waits for, and where it has taken them."""
        held: dict[int, dict[str, Optional[Place]]] = defaultdict(dict)
        for thread in self.threads.values():
            for wait in thread.waits:
                if wait.number("owner") and wait.text("type") != "thread":
                    site = self.symbols(thread).call_site(wait.number("taken_at"))
                    held[wait.number("owner")][self.awaited(thread, wait)] = site
        return held

    def waiters(self) -> list[advice.Waiter]:
        held = self.holdings()
        orphans = [self.awaited(thread, wait) for thread in self.threads.values() for wait in thread.waits[:1]
                   if is_orphaned(wait)]
        return [advice.Waiter("a thread", orphans, ""), *(
            advice.Waiter(self.title(key), list(held[key]), self.awaited(thread, thread.waits[0]))
            for key, thread in sorted(self.threads.items()) if thread.waits)]

    def activity(self, thread: Thread) -> str:
        state = THREAD_STATES[thread.record.number("state")]
        if thread.waits and WAIT_KINDS[thread.waits[0].number("kind")] == "sleep":
            return "sleeps"
        if not thread.waits:
            return f"runs on CPU {thread.record.number('cpu')}" if state == "running" else f"is {state}"
        if WAIT_KINDS[thread.waits[0].number("kind")] == "told":
            return "waits " + told.phrase(thread.waits[0].text("name"), [self.symbols(thread), *self.programs.values()])
        text = "waits for " + ", ".join(self.awaited(thread, wait) for wait in thread.waits)
        if is_orphaned(thread.waits[0]):
            text += ", whose owner has ended,"
        return text + (" with a timeout" if thread.record.number("timed") else "")

    def sentences(self, threads: Iterable[Thread], backtraces: bool = False) -> list[str]:
        held, lines = self.holdings(), []
        alike: dict[tuple[str, ...], list[int]] = defaultdict(list)
        for thread in sorted(threads, key=lambda t: (t.record.number("process"),
                                                     t.record.number("number"))):
            holds = ", ".join(lock + f" (taken at {site})" * bool(site)
                              for lock, site in held[thread.record.number("id")].items())
            text = (f"holds {holds} and " if holds else "") + self.activity(thread)
            if ", " in text and thread.waits and WAIT_KINDS[thread.waits[0].number("kind")] == "told":
                text += "," if self.position(thread) else ""
            trace = format_backtrace(self.backtrace(thread), "      ") if backtraces else []
            alike[(text + self.position(thread), *trace)].append(thread.record.number("id"))
        for (text, *trace), ids in alike.items():
            for thread_id in ids[:8]:
                lines.append(f"  {self.title(thread_id)} {text}")
            if ids[8:]:
                lines.append(f"  ... and {len(ids[8:])} more threads likewise")
            lines += trace
        return lines

    # ---- The reports ----

    def fault(self) -> list[str]:
        culprit = self.threads[self.head.number("thread")]
        places = self.backtrace(culprit)
        inside = next((index for index, place in enumerate(places) if not place.is_library), 0)
        lines = [f"{culprit.record.text('program')}: {self.head.text('message')}",
                 f"  in {self.title(self.head.number('thread'))}{self.position(culprit)}"]
        if inside and places[inside - 1].line and self.head.text("message") != "aborted":
            lines.append(f"  in its call of {places[inside - 1].function}, which had come to {places[0]}")
        return lines + format_backtrace(places[inside:], "      ")

    def cycle(self) -> list[str]:
        self.explained |= set(self.threads)
        count, rest = self.cycle_length, self.cycle_length - len(self.threads)
        what = f"{count} threads wait for each other" if count > 1 else "a thread waits for itself"
        more = [f"  ... and {rest} more in that cycle"] if rest else []
        return [f"deadlock: {what}", *self.sentences(self.threads.values()), *more]

    def stuck(self) -> list[str]:
        rest = [thread for key, thread in self.threads.items() if key not in self.explained]
        if len(rest) < len(self.threads):
            return ["no other thread can run either" if rest else "no thread is left to run",
                    *self.sentences(rest)]
        return ["deadlock: every thread waits, so nobody is left to wake them",
                *self.sentences(rest)]

    def left_behind(self) -> list[str]:
        count = len({thread.record.number("process") for thread in self.threads.values()})
        return [f"left behind: {count} process{'es' if count > 1 else ''} that can never go on",
                *self.sentences(self.threads.values())]

    def machine(self, first_cpu: Optional[Record] = None) -> list[str]:
        lines = []
        for cpu in sorted(self.cpus, key=lambda cpu: cpu is not first_cpu):
            thread, level = cpu.number("thread"), LEVELS[cpu.number("level")]
            if thread not in self.threads and level == "thread" and cpu is not first_cpu:
                lines.append(f"  CPU {cpu.number('index')} is idle")
                continue
            text = f"  CPU {cpu.number('index')} runs "
            text += self.title(thread) if thread in self.threads else "its idle thread"
            if not cpu.text("kernel"):
                lines.append(f"{text} in ring 3")
                continue
            text += f" in the kernel, at {level} level"
            if cpu.text("epilogue"):
                text += f", in the epilogue of {cpu.text('epilogue')}"
            if not cpu.number("interrupts") and cpu is not first_cpu:
                text += ", with interrupts off"
            lines += [text, *format_backtrace(self.kernel.backtrace(cpu.text("kernel")), "      ")]
        return lines

    def panic(self) -> list[str]:
        cpu = next((cpu for cpu in self.cpus if cpu.number("thread") == self.head.number("thread")),
                   None)
        return [f"kernel panic: {self.head.text('message')}", *self.machine(cpu),
                *self.sentences(self.shown())]

    def time_is_up(self) -> list[str]:
        when = f"still running after {self.timeout:g} s" if self.timeout else "stopped from outside"
        return [f"timeout: {when}", *self.sentences(self.shown(), backtraces=True), *self.machine()]
