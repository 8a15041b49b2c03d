"""One run of the machine: passes its streams through, and explains what the kernel reports."""

import os
import select
import time
from typing import TYPE_CHECKING, Callable, Optional

from .. import FAILURE, TIMEOUT
from ..base import layout
from ..base.console import BULK, END_OF_INPUT, Decoder, Writer, escape, write_all
from ..base.records import LogReader, Record
from .guest_memory import GuestMemory
from .hints import Hints
from .load import Load
from .qemu import Qemu

if TYPE_CHECKING:
    from .reports import Reporter

POLL_SECONDS = 0.005  # for what cannot be waited for: a growing file
GATHER_SECONDS = 0.001  # QEMU writes byte by byte, and waking for each would slow it down
LEAST_BULK = 1024
LAST_WORDS_SECONDS = 10  # of silence, after which a machine that was asked for them has none


class Session:
    def __init__(self, qemu: Qemu, load: Load, timeout: Optional[float],
                 write: Writer = write_all) -> None:
        self.qemu, self.load, self.timeout, self.write = qemu, load, timeout, write
        self.console = Decoder(write, qemu.window.take_output if qemu.window else None)
        self.log = LogReader()
        self.status: Optional[int] = None
        self.is_late = False
        self.deadline = time.monotonic() + timeout if timeout else None
        self.input_is_open = load.takes_input
        self.end_of_input = b"" if qemu.has_display else END_OF_INPUT  # its keyboard remains
        self.unsent = b"" if load.takes_input else self.end_of_input
        self.takes_bulk = "bulk" in load.settings and "interactive" not in load.settings
        self.reporter: Optional["Reporter"] = None
        self.is_in_report = False
        self.hints = Hints(load, qemu.options)
        # What to do with each kind of record; commands add their own. The rest belong to reports.
        self.handlers: dict[str, Callable[[Record], None]] = {
            "text": lambda record: self.say(record.text("text")),
            "note": self.show_note,
            "out": lambda record: write(1, record.text("text").encode()),
            "late": self.hints.note_lateness,
            "exit": self.note_exit,
        }

    def say(self, text: str) -> None:
        self.write(2, f"{text}\n".encode(errors="replace"))

    def show_note(self, record: Record) -> None:
        findings, text = self.load.findings, record.text("text")
        if not self.hints.takes(text) and not (findings and findings.feed(text, self.say)):
            self.say(f"{record.text('program')}: {layout.harmless(text)}")

    def note_exit(self, record: Record) -> None:
        self.is_in_report = False
        self.take_printed(wants_all=True)
        found = self.load.findings.status if self.load.findings else None
        folder = self.qemu.window.folder if self.qemu.window else None
        self.status = found or record.number("status") or (FAILURE if folder and folder.failures else 0)
        if self.reporter:
            self.reporter.conclude()
        for line in self.hints.lines(has_failed=self.reporter is not None):
            self.say(line)

    def report(self, record: Record) -> None:
        if self.reporter is None:
            from .reports import Reporter  # most runs need none of that
            self.reporter = Reporter(self.load, self.timeout, self.say, layout.most_lines(self.qemu.options))
        if record.kind == "end" and self.qemu.pauses:
            with self.qemu.paused():
                self.reporter.read = GuestMemory(self.qemu).word
                self.reporter.feed(record)
        else:
            self.reporter.feed(record)
        if record.kind in ("report", "end"):
            self.is_in_report = record.kind == "report"

    def take_printed(self, wants_all: bool) -> bool:
        printed = False
        while not self.is_in_report and (output := self.qemu.console.read()):
            self.console.feed(output)
            printed = True
            if not wants_all:
                break
        return printed

    def take_output(self) -> bool:
        """The log is read first and shown last, so that what was printed before a record comes
        first. What is printed once a report has begun, such as the next prompt, waits for its end."""
        logged = self.qemu.log.read()
        printed = self.take_printed(wants_all=bool(logged))
        for record in self.log.feed(logged):
            self.handlers.get(record.kind, self.report)(record)
        if logged and self.is_late:
            self.deadline = time.monotonic() + LAST_WORDS_SECONDS
        return bool(logged or printed)

    def take_input(self) -> None:
        try:
            data = os.read(0, 1 << 16)
        except OSError:  # a terminal that has hung up, a folder, a stream opened for writing
            data = b""
        self.input_is_open = bool(data)
        self.unsent = escape(data) or self.end_of_input
        if self.qemu.window and len(data) >= LEAST_BULK and self.takes_bulk:
            self.qemu.window.give_input(data)
            self.unsent = BULK

    def wait(self, patience: float) -> None:
        """Until the machine has said something, or has room for input that is there."""
        ports = [self.qemu.log] if self.is_in_report else [self.qemu.log, self.qemu.console]
        readers = [port.from_guest for port in ports if not port.is_file]
        pause = patience if readers else POLL_SECONDS
        writers = []
        if self.console.wants_input and self.unsent:
            writers.append(self.qemu.console.to_guest)
        elif self.console.wants_input and self.input_is_open:
            readers.append(0)
        readable, writable, _ = select.select(readers, writers, [], pause)
        if 0 in readable:
            self.take_input()
        if writable:
            self.console.wants_input = self.unsent != BULK  # until the console has emptied the window
            self.unsent = self.unsent[os.write(writable[0], self.unsent[:select.PIPE_BUF]):]

    def check_time(self) -> None:
        if self.deadline and self.qemu.hindrance:
            self.deadline += self.qemu.hindrance.since_last_look()
        if self.deadline is None or time.monotonic() < self.deadline:
            return
        if self.is_late or not self.log.has_booted:
            state = "does not answer" if self.log.has_booted else "had not booted yet"
            self.say(f"timeout: after {self.timeout:g} s the machine {state}")
            self.status = TIMEOUT
            return
        self.is_late = True
        self.deadline = time.monotonic() + LAST_WORDS_SECONDS
        self.qemu.ask("inject-nmi")

    def step(self, patience: float = 0.25) -> bool:
        """Passes on what there is. False once QEMU has ended and all its output has been read."""
        self.wait(patience)
        has_ended = self.qemu.process.poll() is not None
        was_busy = self.take_output()
        if was_busy and self.status is None:
            time.sleep(GATHER_SECONDS)
        return was_busy or not has_ended

    def run(self) -> int:
        """Gives the exit status. The machine is then halted, and its memory can still be read."""
        while self.status is None:
            self.check_time()
            if self.status is None and not self.step():
                raise self.qemu.untimely_end()
        return TIMEOUT if self.is_late else self.status
