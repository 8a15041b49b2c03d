"""A program's variables, types and frames, read with pyelftools."""

import bisect
import functools
import io
import site
import struct
import sys
from pathlib import Path
from typing import Any, Callable, Iterator, NamedTuple, Optional, TypeVar

from . import LIBRARY

# We start without site packages, and another Python than Debian's does not look in Debian's folder.
sys.path += [*site.getsitepackages(), site.getusersitepackages(), "/usr/lib/python3/dist-packages"]
try:
    from elftools.dwarf.callframe import CallFrameInfo
    from elftools.dwarf.dwarf_expr import DWARFExprParser
    from elftools.elf.elffile import ELFFile
    IS_READABLE = True
except ImportError:
    IS_READABLE = False
    print("interlock: reports name variables only with pyelftools (Debian: python3-pyelftools; else `pip3 install "
          "--user pyelftools`)", file=sys.stderr)

Entry = Any  # pyelftools has no annotations
QUALIFIERS = ("typedef", "const_type", "volatile_type", "atomic_type", "restrict_type")
REGISTERS = {6: "rbp", 7: "rsp"}


def tag_of(entry: Entry) -> str:
    return str(entry.tag).removeprefix("DW_TAG_")


def attribute(entry: Entry, name: str) -> Any:
    """A definition may leave its name and type to a declaration."""
    if found := entry.attributes.get(f"DW_AT_{name}"):
        return entry.get_DIE_from_attribute(found.name) if found.form.startswith("DW_FORM_ref") else found.value
    origin = name in ("name", "type") and (attribute(entry, "specification") or attribute(entry, "abstract_origin"))
    return attribute(origin, name) if origin else None


def name_of(entry: Entry) -> str:
    return bytes(attribute(entry, "name") or b"").decode(errors="replace")


class Member(NamedTuple):
    name: str
    offset: int
    type: "Type"


class Type:
    """Without its qualifiers and typedefs, whose names it keeps. `level` counts an array's dimensions."""

    def __init__(self, entry: Optional[Entry], level: int = 0) -> None:
        self.names: list[str] = []
        while entry is not None and tag_of(entry) in QUALIFIERS:
            self.names += filter(None, [name_of(entry)])
            entry = attribute(entry, "type")
        self.entry, self.level = entry, level
        self.kind = tag_of(entry).removesuffix("_type") if entry is not None else "void"
        self.names += filter(None, [name_of(entry)] if entry is not None else [])

    @functools.cached_property
    def counts(self) -> list[int]:
        """Of an array, from this level on; 0 where only the run knows."""
        bounds = [attribute(child, "upper_bound") for child in self.children()[self.level:]]
        return [bound + 1 if isinstance(bound, int) else 0 for bound in bounds]

    @functools.cached_property
    def target(self) -> "Type":
        """What it points at, or is an array of."""
        if self.kind == "array" and len(self.counts) > 1:
            return Type(self.entry, self.level + 1)
        return Type(attribute(self.entry, "type"))

    @functools.cached_property
    def size(self) -> int:
        if self.kind == "array":
            return self.counts[0] * self.target.size
        return int(self.entry is not None and attribute(self.entry, "byte_size") or 0)

    @property
    def encoding(self) -> int:
        return int(self.entry is not None and attribute(self.entry, "encoding") or 0)

    def children(self) -> list[Entry]:
        return list(self.entry.iter_children()) if self.entry is not None else []

    @functools.cached_property
    def members(self) -> list[Member]:
        """A bit field is left to the struct as a whole."""
        return [Member(name_of(child), attribute(child, "data_member_location") or 0, Type(attribute(child, "type")))
                for child in self.children() if tag_of(child) == "member" and not attribute(child, "bit_size")]

    @functools.cached_property
    def enumerators(self) -> dict[int, str]:
        return {attribute(child, "const_value"): name_of(child) for child in reversed(self.children())}


class Variable(NamedTuple):
    name: str
    type: Type
    place: int  # a global's address; a local's distance from its frame's rbp
    owner: str  # its function, or else its file
    is_indirect: bool = False  # the place holds its address, as for an array of variable length
    is_in_scope: bool = True


class Symbol(NamedTuple):
    start: int
    end: int
    name: str


Item = TypeVar("Item")


def or_nothing(read: Callable[..., list[Item]]) -> Callable[..., list[Item]]:
    """A report must come out even if some tool has written DWARF that pyelftools stumbles over."""
    def guarded(*arguments: object) -> list[Item]:
        try:
            return read(*arguments)
        except Exception:  # it raises all kinds, assertions too
            return []
    return guarded


class Program:
    """Without pyelftools it seems to have nothing."""

    def __init__(self, path: Path) -> None:
        self.elf: Any = ELFFile(io.BytesIO(path.read_bytes())) if IS_READABLE else None
        self.dwarf: Any = self.elf.get_dwarf_info(relocate_dwarf_sections=False) if self.elf else None

    @functools.cached_property
    def entries(self) -> list[tuple[Entry, str]]:
        """All at the top of a file that is not the library's, each with that file's name."""
        files = [unit.get_top_DIE() for unit in self.dwarf.iter_CUs()] if self.dwarf else []
        return [(entry, Path(name_of(file)).name) for file in files
                if not name_of(file).startswith(LIBRARY) for entry in file.iter_children()]

    def location(self, entry: Entry) -> list[tuple[str, int]]:
        found = entry.attributes.get("DW_AT_location")
        is_simple = found and found.form.startswith(("DW_FORM_exprloc", "DW_FORM_block"))
        operations = DWARFExprParser(entry.cu.structs).parse_expr(found.value) if is_simple else []
        return [(each.op_name.removeprefix("DW_OP_"), each.args[0] if each.args else 0) for each in operations]

    def declared_in(self, scope: Entry, address: int = 0) -> Iterator[Entry]:
        """Blocks may share a place in the frame, so those around the address come first."""
        blocks = [child for child in scope.iter_children() if tag_of(child) == "lexical_block"]
        yield from (child for child in scope.iter_children() if tag_of(child) in ("variable", "formal_parameter"))
        for block in sorted(blocks, key=lambda block: not covers(block, address)):
            yield from self.declared_in(block, address)

    @functools.cached_property
    @or_nothing
    def globals(self) -> list[Variable]:
        declared = [(entry, file) for entry, file in self.entries if tag_of(entry) == "variable"]
        declared += [(entry, name_of(function)) for function, _ in self.entries if tag_of(function) == "subprogram"
                     for entry in self.declared_in(function)]
        places = [(entry, owner, self.location(entry)) for entry, owner in declared]
        return sorted((Variable(name_of(entry), Type(attribute(entry, "type")), place[0][1], owner)
                       for entry, owner, place in places if len(place) == 1 and place[0][0] == "addr" and place[0][1]),
                      key=lambda variable: variable.place)

    @functools.lru_cache(maxsize=None)
    @or_nothing
    def locals_at(self, address: int) -> list[Variable]:
        function = next((entry for entry, _ in self.entries if covers(entry, address)), None)
        found = []
        for entry in self.declared_in(function, address) if function else ():
            (base, offset), *rest = self.location(entry) or [("", 0)]
            if base in ("fbreg", "breg6") and rest in ([], [("deref", 0)]):
                found.append(Variable(name_of(entry), Type(attribute(entry, "type")), offset + 16 * (base == "fbreg"),
                                      name_of(function), bool(rest), may_cover(entry.get_parent(), address)))
        return found

    @functools.cached_property
    def symbols(self) -> list[Symbol]:
        table = self.elf.get_section_by_name(".symtab") if self.elf else None
        return sorted(Symbol(each["st_value"], each["st_value"] + each["st_size"], each.name.split(".")[0])
                      for each in (table.iter_symbols() if table else ())
                      if each["st_size"] and each["st_info"]["type"] in ("STT_OBJECT", "STT_FUNC"))

    def symbol_at(self, address: int) -> Optional[Symbol]:
        index = bisect.bisect_right(self.symbols, (address, sys.maxsize, "")) - 1
        return self.symbols[index] if index >= 0 and address < self.symbols[index].end else None

    def initial_bytes(self, address: int, size: int) -> Optional[bytes]:
        """As the program is loaded."""
        for segment in self.elf.iter_segments() if self.elf else ():
            offset = address - segment["p_vaddr"]
            if segment["p_type"] == "PT_LOAD" and 0 <= offset < segment["p_memsz"]:
                return bytes(segment.data()[offset:offset + size]).ljust(size, b"\0")
        return None

    @or_nothing
    def frame_rows(self, address: int) -> list[Any]:
        """Up to the address. Parsing all entries takes a second, so pyelftools gets only the right one and its CIE."""
        section = self.elf.get_section_by_name(".debug_frame") or self.elf.get_section_by_name(".eh_frame")
        is_relative, data, at = section.name == ".eh_frame", section.data(), 0
        head = struct.Struct("<IIiI" if is_relative else "<IIQQ")
        while at + head.size <= len(data):
            length, link, start, size = head.unpack_from(data, at)
            common, start = (at + 4 - link, start + section["sh_addr"] + at + 8) if is_relative else (link, start)
            if link != (0 if is_relative else 2**32 - 1) and start and 0 <= address - start < size:
                pair = data[common:common + 4 + head.unpack_from(data, common)[0]]
                pair += struct.pack("<II", length, (len(pair) + 4) * is_relative) + data[at + 8:at + 4 + length]
                _, entry = CallFrameInfo(io.BytesIO(pair), len(pair), 0, self.dwarf.structs, is_relative).get_entries()
                return [row for row in entry.get_decoded().table
                        if row["pc"] - entry["initial_location"] <= address - start]
            at += 4 + length
        return []

    def frame_rule(self, address: int) -> str:
        """Where the caller's frame begins, such as rsp+8 or rbp+16; empty if that is not known."""
        rows = self.frame_rows(address)
        return f"{REGISTERS.get(rows[-1]['cfa'].reg)}+{rows[-1]['cfa'].offset}" if rows else ""


def covers(entry: Entry, address: int) -> bool:
    start = attribute(entry, "low_pc")
    return bool(start) and 0 <= address - start < (attribute(entry, "high_pc") or 0)


def may_cover(scope: Entry, address: int) -> bool:
    """One whose code is in several pieces has no single range."""
    return covers(scope, address) or not attribute(scope, "low_pc")
