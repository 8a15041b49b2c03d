"""A schedule, as user/check/start.c has it and as the token that a person copies."""

import base64
import binascii
import struct
import zlib
from dataclasses import dataclass, field
from typing import Iterator

from .. import USAGE, Stop

SETTINGS_VERSION = 3
TOKEN_VERSION = 2
EXPLORE, REPLAY, OBSERVE, SHOW = range(4)
MODELS = ("sc", "tso", "c11")
TURN_LIMIT, PICK_LIMIT = 8192, 256
PATIENCE_OF_VERSION_1 = 20000


@dataclass
class Settings:
    mode: int
    token_version: int = TOKEN_VERSION
    find_races: int = 1
    model: int = 0
    cpus: int = 1
    bound: int = 0
    patience: int = 0
    can_end: int = 0
    is_job: int = 0
    schedules: int = 0
    seed: int = 0
    survey: int = 0
    takes_liberties: int = 1
    compares_contents: int = 0
    machine: int = 0
    machines: int = 1
    steps_shown: int = 0
    lockstep: int = 0
    turns: list[int] = field(default_factory=list)  # actor, until, actor, until, ...
    picks: list[int] = field(default_factory=list)  # actor, step, nth, way, actor, ...
    program: int = 0  # checksums of what the schedule belongs to
    arguments: int = 0

    def as_module(self) -> bytes:
        words = [SETTINGS_VERSION, self.mode,
                 self.token_version, self.find_races, self.model, self.cpus,
                 self.bound, self.patience, self.can_end, self.is_job,
                 self.schedules, self.seed, self.survey, self.takes_liberties, self.compares_contents,
                 self.machine, self.machines, self.steps_shown,
                 self.lockstep, len(self.turns) // 2, len(self.picks) // 4, 0,
                 *self.picks, *[0] * (4 * PICK_LIMIT - len(self.picks)), *self.turns]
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


def checksum(data: bytes, version: int) -> bytes:
    """A token whose version is mistyped is mangled too."""
    return zlib.crc32(data, version - 1).to_bytes(4, "little")[:3]


def to_token(settings: Settings) -> str:
    flags = (settings.find_races | (settings.model & 1) << 1 | settings.can_end << 2
             | settings.lockstep << 3 | (settings.model & 2) << 3 | settings.is_job << 5)
    numbers = [settings.program, settings.arguments, flags, settings.cpus, settings.bound,
               settings.patience, len(settings.picks) // 4, *settings.picks]
    reached: dict[int, int] = {}
    for actor, until in zip(settings.turns[::2], settings.turns[1::2]):
        numbers += [actor, until - reached.get(actor, 0)]  # differences repeat, and so compress
        reached[actor] = until
    compressor = zlib.compressobj(9, wbits=-15)
    body = compressor.compress(bytes(packed(numbers))) + compressor.flush()
    text = base64.b32encode(checksum(body, TOKEN_VERSION) + body).decode().rstrip("=").lower()
    return f"{TOKEN_VERSION}-{text}"


def from_token(token: str) -> Settings:
    version, dash, text = token.strip().partition("-")
    if dash and version.isdigit() and version not in ("1", "2"):
        raise Stop(f"this replay token is of version {version}, and this Interlock reads versions up to "
                   f"{TOKEN_VERSION}; explore again", USAGE)
    mangled = Stop("this replay token is mangled; copy all that follows `replay: `", USAGE)
    try:
        data = base64.b32decode(text.upper() + "=" * (-len(text) % 8))
        if version not in ("1", "2") or checksum(data[3:], int(version)) != data[:3]:
            raise mangled
        program, arguments, flags, cpus, bound, *rest = unpacked(zlib.decompress(data[3:], -15))
        patience, pick_count, *rest = [PATIENCE_OF_VERSION_1, 0, *rest] if version == "1" else rest
    except (ValueError, binascii.Error, zlib.error):
        raise mangled from None

    picks, steps = rest[:4 * pick_count], rest[4 * pick_count:]
    settings = Settings(REPLAY, int(version), find_races=flags & 1, model=flags >> 1 & 1 | flags >> 3 & 2,
                        cpus=cpus, bound=bound, patience=patience, can_end=flags >> 2 & 1,
                        lockstep=flags >> 3 & 1, is_job=flags >> 5 & 1, picks=picks, program=program,
                        arguments=arguments)
    reached: dict[int, int] = {}
    for actor, more in zip(steps[::2], steps[1::2]):
        reached[actor] = reached.get(actor, 0) + more
        settings.turns += [actor, reached[actor]]
    if (len(steps) > 2 * TURN_LIMIT or pick_count > PICK_LIMIT
            or max(cpus, bound, patience, *picks, *settings.turns) >> 32):
        raise mangled
    return settings
