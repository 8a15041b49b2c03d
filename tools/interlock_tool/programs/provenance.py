"""How a program that `interlock cc` linked was made, so that it can be made again for checking.

Each object has a section with a line of JSON: its source, flags and a checksum of each file that it
read. The linker joins the sections of just those objects that it uses. The program has a second
section with the linker's flags.
"""

import json
import re
import subprocess
import zlib
from pathlib import Path
from typing import Any, Sequence

from .. import DOES_NOT_COMPILE, USAGE, Stop
from ..base.build import output_of, tool
from .compiler import Unit
from .project import Project
from .survey import Survey

FORMAT = 1
SOURCES, LINK = ".interlock.sources", ".interlock.link"
AFRESH = "build it afresh with  make -B CC='interlock cc'"


def checksum(path: Path) -> int:
    return zlib.crc32(path.read_bytes())


def add_section(elf: Path, section: str, **facts: object) -> None:
    record = elf.with_suffix(".json")
    record.write_text(json.dumps({"format": FORMAT, **facts}) + "\n", encoding="ascii")
    subprocess.run([tool("objcopy"), "--add-section", f"{section}={record}", elf], check=True)


def record_source(elf: Path, survey: Survey) -> None:
    unit = survey.unit
    add_section(elf, SOURCES, folder=str(unit.folder.absolute()), source=str(unit.source),
                flags=unit.flags, files=[(str(path.absolute()), checksum(path)) for path in survey.files])


def record_link(elf: Path, flags: Sequence[str]) -> None:
    add_section(elf, LINK, flags=flags)


def refuse_foreign(path: Path) -> None:
    """An object, or archive of them, that was compiled for the host's C library would link, and then
    disagree with ours on every type."""
    parts = re.split(r"^(.*): +file format .*$", output_of(tool("objdump"), "-h", path.absolute()), flags=re.M)
    foreign = [name for name, sections in zip(parts[1::2], parts[2::2]) if SOURCES not in sections]
    content = path.read_bytes()
    if foreign or (len(parts) == 1 and content != b"!<arch>\n"):
        member = f" holds {foreign[0]}, which" if foreign and content.startswith(b"!<") else ""
        raise Stop(f"{path}{member} was not compiled by `interlock cc`; {AFRESH}", DOES_NOT_COMPILE)


def records(program: Path, section: str) -> list[dict[str, Any]]:
    dump = output_of(tool("readelf"), "--hex-dump", section, program.absolute())
    data = bytes.fromhex("".join(re.findall(r"^  0x\w+ (.{35})", dump, re.M)))
    try:
        found = [json.loads(line) for line in data.splitlines()]
    except ValueError:
        raise Stop(f"{program} is damaged; {AFRESH}", DOES_NOT_COMPILE) from None
    if any(record["format"] > FORMAT for record in found):
        raise Stop(f"{program} is from a later Interlock; {AFRESH}", DOES_NOT_COMPILE)
    return found


def check_linked(program: Path) -> None:
    if not records(program, LINK):
        raise Stop(f"{program} was not linked by `interlock cc`; name its sources, or {AFRESH}",
                   DOES_NOT_COMPILE)


def checkable_unit(program: Path, record: dict[str, Any]) -> Unit:
    # The author's build has had its say on warnings; another optimization level must not fail it now.
    flags = [flag for flag in record["flags"] if not re.match(r"-W(?![pa],)|-w$|--?pedantic|-fdiagnostics", flag)]
    unit = Unit(Path(record["source"]), [*flags, "-Wall"], Path(record["folder"]))
    if unit.is_assembly:
        raise Stop(f"{unit.path} is assembly, in which the checker would see nothing", USAGE)
    for name, expected in record["files"]:
        path = Path(name)
        if not path.is_file() or checksum(path) != expected:
            raise Stop(f"checking needs the sources of {program}, but {path} has "
                       f"{'changed' if path.is_file() else 'gone'} since it was compiled; {AFRESH}", USAGE)
    return unit


def project_of_linked(program: Path) -> Project:
    check_linked(program)
    sources = records(program, SOURCES)
    units = [checkable_unit(program, record) for record in sources]
    defines = {flag[2:] for unit in units for flag in unit.flags if flag.startswith("-D")}
    link_flags = [flag for flag in records(program, LINK)[0]["flags"] if "-Map" not in flag]  # the user's file
    return Project(program, units, [Path(name) for record in sources for name, _ in record["files"]],
                   sorted(defines), link_flags)
