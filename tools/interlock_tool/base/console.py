"""The host's end of the console's serial line; user/servers/console/frames.h has the format."""

import contextlib
import os
import select
import termios
from typing import Callable, Iterator, Optional

from . import headers

FRAMES = {name: bytes([value])
          for name, value in headers.enum("user/servers/console/frames.h", "frame", "FRAME_").items()}
ESCAPE, STREAMS = FRAMES["ESCAPE"], {FRAMES["STDOUT"]: 1, FRAMES["STDERR"]: 2}
HELLO, END_OF_INPUT, BULK = (ESCAPE + FRAMES[name] for name in ("HELLO", "END_OF_INPUT", "BULK"))

Writer = Callable[[int, bytes], None]


def write_all(stream: int, data: bytes) -> None:
    while data:
        try:
            data = data[os.write(stream, data):]
        except BlockingIOError:
            select.select([], [stream], [])


def escape(data: bytes) -> bytes:
    return data.replace(ESCAPE, ESCAPE + ESCAPE)


class Decoder:
    """Splits what the console sends into standard output and standard error."""

    def __init__(self, write: Writer, take_bulk: Optional[Callable[[int], bytes]] = None) -> None:
        self.write, self.take_bulk = write, take_bulk
        self.stream = 1
        self.has_begun = False
        self.wants_input = False
        self.held = b""

    def feed(self, data: bytes) -> None:
        data, self.held = self.held + data, b""
        if not self.has_begun:  # until then the firmware and GRUB have the line
            _, found, rest = data.partition(HELLO)
            if not found:
                self.held = data[-1:]
                return
            self.has_begun, data = True, rest
        text, at = bytearray(), 0
        while (mark := data.find(ESCAPE, at)) >= 0:
            text += data[at:mark]
            code, at = data[mark + 1:mark + 2], mark + 2
            if code == ESCAPE:
                text += ESCAPE
            elif code in STREAMS:
                self.write(self.stream, bytes(text))
                self.stream, text = STREAMS[code], bytearray()
            elif code == FRAMES["WANT_INPUT"]:
                self.wants_input = True
            elif code == FRAMES["BULK"] and len(data) < at + 2:
                self.held, data, at = data[mark:], b"", 0
            elif code == FRAMES["BULK"]:
                text += self.take_bulk(int.from_bytes(data[at:at + 2], "little")) if self.take_bulk else b""
                at += 2
            elif not code:
                self.held = ESCAPE
        self.write(self.stream, bytes(text + data[at:]))


@contextlib.contextmanager
def raw_terminal() -> Iterator[None]:
    """Passes every key on at once, Ctrl-C too; the console echoes and edits."""
    saved = termios.tcgetattr(0)
    raw = list(saved)
    raw[0] &= ~(termios.ICRNL | termios.IXON)
    raw[3] &= ~(termios.ICANON | termios.ECHO | termios.ISIG | termios.IEXTEN)
    raw[6] = list(saved[6])
    raw[6][termios.VMIN], raw[6][termios.VTIME] = 1, 0
    try:
        termios.tcsetattr(0, termios.TCSANOW, raw)
        yield
    finally:
        with contextlib.suppress(termios.error):  # the terminal may have hung up
            termios.tcsetattr(0, termios.TCSANOW, saved)
