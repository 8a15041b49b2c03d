"""Within one object: from an offset to `.slots[3].lock`, and from bits to a value."""

import re
import struct
from typing import NamedTuple, Optional

from .dwarf import Type

# The library's types, whose insides a student never named.
OPAQUE = re.compile(r"(pthread_\w+|sem|mtx|cnd)_t|once_flag|atomic_flag|FILE")
BOOLEAN, FLOAT, UNSIGNED, UNSIGNED_CHAR = 2, 4, 7, 8  # DW_ATE_*
ESCAPES = {0: r"\0", 9: r"\t", 10: r"\n", 13: r"\r", 39: r"\'", 92: r"\\"}


class Part(NamedTuple):
    path: str
    type: Optional[Type]


def is_opaque(type_: Type) -> bool:
    return any(map(OPAQUE.fullmatch, type_.names))


def part_of(type_: Type, offset: int, size: int) -> Part:
    """Goes down to a scalar, to one of the library's objects, or to a part of `size` bytes, unless that is 0."""
    is_whole = offset == 0 and 0 < type_.size <= size
    if is_opaque(type_) or (is_whole and size > 8):
        return Part("", type_)
    if type_.kind == "array" and (stride := type_.target.size):
        inner = part_of(type_.target, offset % stride, size)
        if not (is_whole and stride < size):
            return Part(f"[{offset // stride}]{inner.path}", inner.type)
    members = [member for member in type_.members if 0 <= offset - member.offset < (member.type.size or 2**63)
               ] if type_.kind in ("structure", "union") else []
    if members:
        member = next((member for member in members if member.type.size == size), members[0])
        inner = part_of(member.type, offset - member.offset, size)
        if not (is_whole and member.type.size < size):
            return Part(f".{member.name}" * bool(member.name) + inner.path, inner.type)
    return Part("", type_)


def signed(bits: int, size: int) -> int:
    return bits - (bits >> (8 * size - 1) << 8 * size)


def scalar(bits: int, size: int, type_: Optional[Type]) -> str:
    """Anything but a pointer."""
    number = signed(bits, size)
    encoding = type_.encoding if type_ and type_.size == size else 0
    if type_ and type_.kind == "enumeration" and (name := type_.enumerators.get(number) or type_.enumerators.get(bits)):
        return name
    if encoding == FLOAT and size in (4, 8):
        value, = struct.unpack("<d" if size == 8 else "<f", bits.to_bytes(size, "little"))
        return repr(float(f"{value:.{15 if size == 8 else 7}g}"))
    if encoding == BOOLEAN:
        return "true" if bits else "false"
    if type_ and type_.names == ["char"] and (32 <= bits < 127 or bits in ESCAPES):
        return f"'{ESCAPES.get(bits, chr(bits))}'"
    return str(bits if encoding in (UNSIGNED, UNSIGNED_CHAR) else number)
