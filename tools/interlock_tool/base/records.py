"""The kernel's log: lines for people, and "@kind key=value ..." records (kernel/arch/log.h)."""

from typing import Iterator, NamedTuple
from urllib.parse import unquote


class Record(NamedTuple):
    kind: str  # "text" for a line that is no record
    fields: dict[str, str]

    def text(self, key: str) -> str:
        return self.fields.get(key, "")

    def number(self, key: str) -> int:
        return int(self.fields.get(key, "0"))


def parse(line: str) -> Record:
    if not line.startswith("@"):
        return Record("text", {"text": line})
    kind, *pairs = line[1:].split(" ")
    return Record(kind, {key: unquote(value, errors="replace")
                         for key, _, value in (pair.partition("=") for pair in pairs)})


class LogReader:
    def __init__(self) -> None:
        self.has_booted = False  # until then the firmware has the line
        self.partial = b""

    def feed(self, data: bytes) -> Iterator[Record]:
        *lines, self.partial = (self.partial + data).split(b"\n")
        for line in lines:
            if self.has_booted and line:
                yield parse(line.decode(errors="replace"))
            self.has_booted |= line == b"@boot"
