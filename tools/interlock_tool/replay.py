"""A schedule, as user/check/run.h has it and as the token that a person copies."""

import base64
import binascii
import struct
import zlib
from dataclasses import dataclass, field
from typing import Iterator

from . import USAGE, Stop

SETTINGS_VERSION = 1
TOKEN_VERSION = "1"
EXPLORE, REPLAY, OBSERVE = range(3)
PLAN_LIMIT = 8192


@dataclass
class Settings:
    mode: int
    find_races: int = 1
    store_buffers: int = 0
    cpus: int = 1
    bound: int = 0
    can_end: int = 0
    schedules: int = 0
    seed: int = 0
    survey: int = 0
    lockstep: int = 0
    turns: list[int] = field(default_factory=list)  # actor, until, actor, until, ...
    program: int = 0  # checksums of what the schedule belongs to
    arguments: int = 0

    def as_module(self) -> bytes:
        words = [SETTINGS_VERSION, self.mode, self.find_races, self.store_buffers, self.cpus,
                 self.bound, self.can_end, self.schedules, self.seed, self.survey,
                 self.lockstep, len(self.turns) // 2, *self.turns]
        return struct.pack(f"<{len(words)}I", *words)


def packed(numbers: list[int]) -> Iterator[int]:
    """Seven bits a byte, the lowest first; the top bit says that more follow."""
    for number in numbers:
        while number >= 0x80:
            yield number & 0x7f | 0x80
            number >>= 7
        yield number


def unpacked(data: bytes) -> Iterator[int]:
    number = shift = 0
    for byte in data:
        number |= (byte & 0x7f) << shift
        shift += 7
        if byte < 0x80:
            yield number
            number = shift = 0


def checksum(data: bytes) -> bytes:
    return zlib.crc32(data).to_bytes(4, "little")[:3]


def to_token(settings: Settings) -> str:
    flags = (settings.find_races | settings.store_buffers << 1 | settings.can_end << 2
             | settings.lockstep << 3)
    numbers = [settings.program, settings.arguments, flags, settings.cpus, settings.bound]
    reached: dict[int, int] = {}
    for actor, until in zip(settings.turns[::2], settings.turns[1::2]):
        numbers += [actor, until - reached.get(actor, 0)]  # differences repeat, and so compress
        reached[actor] = until
    compressor = zlib.compressobj(9, wbits=-15)
    body = compressor.compress(bytes(packed(numbers))) + compressor.flush()
    text = base64.b32encode(checksum(body) + body).decode().rstrip("=").lower()
    return f"{TOKEN_VERSION}-{text}"


def from_token(token: str) -> Settings:
    version, dash, text = token.strip().partition("-")
    if dash and version.isdigit() and version != TOKEN_VERSION:
        raise Stop(f"this replay token is of version {version}, and this Interlock reads version "
                   f"{TOKEN_VERSION}; explore again", USAGE)
    mangled = Stop("this replay token is mangled; copy all that follows `replay: `", USAGE)
    try:
        data = base64.b32decode(text.upper() + "=" * (-len(text) % 8))
        if version != TOKEN_VERSION or checksum(data[3:]) != data[:3]:
            raise mangled
        program, arguments, flags, cpus, bound, *steps = unpacked(zlib.decompress(data[3:], -15))
    except (ValueError, binascii.Error, zlib.error):
        raise mangled from None

    settings = Settings(REPLAY, flags & 1, flags >> 1 & 1, cpus, bound, flags >> 2 & 1,
                        lockstep=flags >> 3 & 1, program=program, arguments=arguments)
    reached: dict[int, int] = {}
    for actor, more in zip(steps[::2], steps[1::2]):
        reached[actor] = reached.get(actor, 0) + more
        settings.turns += [actor, reached[actor]]
    if len(steps) > 2 * PLAN_LIMIT or max(cpus, bound, *settings.turns) >> 32:
        raise mangled
    return settings
