"""One run of the machine: passes its streams through, and explains what the kernel reports."""

import os
import select
import time
from typing import TYPE_CHECKING, Callable, Optional

from . import TIMEOUT, Stop
from .console import END_OF_INPUT, Decoder, Writer, escape, write_all
from .load import Load
from .qemu import Qemu
from .records import LogReader, Record

if TYPE_CHECKING:
    from .reports import Reporter

POLL_SECONDS = 0.005  # for what cannot be waited for: a growing file
GATHER_SECONDS = 0.001  # QEMU writes byte by byte, and waking for each would slow it down
LAST_WORDS_SECONDS = 10  # of silence, after which a machine that was asked for them has none


class Session:
    def __init__(self, qemu: Qemu, load: Load, timeout: Optional[float],
                 write: Writer = write_all) -> None:
        self.qemu, self.load, self.timeout, self.write = qemu, load, timeout, write
        self.console = Decoder(write)
        self.log = LogReader()
        self.status: Optional[int] = None
        self.is_late = False
        self.deadline = time.monotonic() + timeout if timeout else None
        self.input_is_open = load.takes_input
        self.sends_end_of_input = True
        self.unsent = b"" if load.takes_input else END_OF_INPUT
        self.reporter: Optional["Reporter"] = None
        # What to do with each kind of record; commands add their own. The rest belong to reports.
        self.handlers: dict[str, Callable[[Record], None]] = {
            "text": lambda record: self.say(record.text("text")),
            "note": self.show_note,
            "out": lambda record: write(1, record.text("text").encode()),
            "exit": self.note_exit,
        }

    def say(self, text: str) -> None:
        self.write(2, f"{text}\n".encode(errors="replace"))

    def show_note(self, record: Record) -> None:
        if not (self.load.findings and self.load.findings.feed(record.text("text"), self.say)):
            self.say(f"{record.text('program')}: {record.text('text')}")

    def note_exit(self, record: Record) -> None:
        self.status = self.load.findings and self.load.findings.status or record.number("status")

    def report(self, record: Record) -> None:
        if self.reporter is None:
            from .reports import Reporter  # most runs need none of that
            self.reporter = Reporter(self.load, self.timeout, self.say)
        self.reporter.feed(record)

    def take_output(self) -> bool:
        # The log is read first and shown last: what a program printed before a report comes first.
        logged, printed = self.qemu.log.read(), False
        while output := self.qemu.console.read():
            self.console.feed(output)
            printed = True
            if not logged:
                break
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
        self.unsent = escape(data) if data or not self.sends_end_of_input else END_OF_INPUT

    def wait(self) -> None:
        """Until the machine has said something, or has room for input that is there."""
        ports = (self.qemu.console, self.qemu.log)
        readers = [port.from_guest for port in ports if not port.is_file]
        pause = 0.25 if readers else POLL_SECONDS
        writers = []
        if self.console.wants_input and self.unsent:
            writers.append(self.qemu.console.to_guest)
        elif self.console.wants_input and self.input_is_open:
            readers.append(0)
        readable, writable, _ = select.select(readers, writers, [], pause)
        if 0 in readable:
            self.take_input()
        if writable:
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

    def step(self) -> bool:
        """Passes on what there is. False once QEMU has ended and all its output has been read."""
        self.wait()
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
                raise Stop("the machine stopped unexpectedly: " + (
                    self.qemu.complaints() or "it was reset (a triple fault?) or closed"))
        return TIMEOUT if self.is_late else self.status
