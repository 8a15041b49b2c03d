"""Names a part of a global variable by its address, from the DWARF that readelf prints."""

import re
from dataclasses import dataclass, field
from typing import Optional

ENTRY = re.compile(r"^ <(\d+)><([0-9a-f]+)>: Abbrev Number: \d+ \(DW_TAG_(\w+)\)")
ATTRIBUTE = re.compile(r"^ +<[0-9a-f]+> +DW_AT_(\w+) *: (?:\(.*?\): )?(.*)")
# The library's types, whose insides a student never named.
OPAQUE = re.compile(r"(pthread_\w+|sem|mtx|cnd)_t|once_flag|atomic_flag")


@dataclass
class Entry:
    tag: str
    attributes: dict[str, str] = field(default_factory=dict)
    children: list["Entry"] = field(default_factory=list)

    def number(self, name: str) -> Optional[int]:
        found = re.match(r"<?(0x[0-9a-f]+|\d+)", self.attributes.get(name, ""))
        return int(found[1], 0) if found else None


class Variables:
    def __init__(self, dump: str) -> None:
        self.entries: dict[int, Entry] = {}
        parents = [Entry("root")]
        for line in dump.splitlines():
            if attribute := ATTRIBUTE.match(line):
                parents[-1].attributes[attribute[1]] = attribute[2].strip()
            elif start := ENTRY.match(line):
                del parents[int(start[1]) + 1:]
                self.entries[int(start[2], 16)] = entry = Entry(start[3])
                parents[-1].children.append(entry)
                parents.append(entry)

        self.globals: list[tuple[int, Entry]] = []
        for entry in self.entries.values():
            place = re.search(r"\(DW_OP_addr: ([0-9a-f]+)\)$", entry.attributes.get("location", ""))
            if entry.tag == "variable" and place and int(place[1], 16):
                origin = self.follow(entry, "specification") or self.follow(entry, "abstract_origin")
                entry.attributes = {**(origin.attributes if origin else {}), **entry.attributes}
                self.globals.append((int(place[1], 16), entry))

    def follow(self, entry: Entry, attribute: str = "type") -> Optional[Entry]:
        return self.entries.get(entry.number(attribute) or -1)

    @staticmethod
    def dimensions(array: Entry) -> list[int]:
        return [bound.number("count") or (bound.number("upper_bound") or 0) + 1
                for bound in array.children]

    def size(self, entry: Optional[Entry]) -> int:
        if entry is None:
            return 0
        size = entry.number("byte_size") or self.size(self.follow(entry))
        if entry.tag == "array_type":
            for count in self.dimensions(entry):
                size *= count
        return size

    def path(self, type_: Optional[Entry], offset: int, size: Optional[int]) -> str:
        if type_ is None or type_.tag in ("pointer_type", "base_type", "enumeration_type"):
            return ""
        if OPAQUE.fullmatch(type_.attributes.get("name", "")):
            return ""
        if size is not None and offset == 0 and self.size(type_) <= size:
            return ""
        if type_.tag == "array_type":
            text, stride = "", self.size(type_)
            for count in self.dimensions(type_):
                stride = max(stride // count, 1)
                text, offset = f"{text}[{offset // stride}]", offset % stride
            return text + self.path(self.follow(type_), offset, size)
        for member in type_.children:
            start = member.number("data_member_location") or 0
            if member.tag == "member" and 0 <= offset - start < self.size(self.follow(member)):
                name = f".{member.attributes['name']}" if "name" in member.attributes else ""
                return name + self.path(self.follow(member), offset - start, size)
        return self.path(self.follow(type_), offset, size)

    def name(self, address: int, size: Optional[int] = None) -> Optional[str]:
        """Goes down to a scalar, to one of the library's objects, or to a part of `size` bytes."""
        for start, entry in self.globals:
            if 0 <= address - start < self.size(self.follow(entry)) and "name" in entry.attributes:
                return entry.attributes["name"] + self.path(self.follow(entry), address - start, size)
        return None
