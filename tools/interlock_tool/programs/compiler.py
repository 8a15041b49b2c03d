"""gcc for a user's own C files, set up so that every version and port of it takes the same programs."""

import functools
import os
import re
import subprocess
import sys
from pathlib import Path
from typing import Callable, NamedTuple, Sequence, TypeVar

from .. import ROOT
from ..base.build import BUILD, output_of, tool, toolchain
from .refusals import check_source, does_not_compile, does_not_link

# Course headers test for these, and a compiler for bare machines defines none.
AS_ON_LINUX = ("-D__linux__", "-D__linux", "-D__gnu_linux__", "-D__unix__", "-D__unix")
# The default dialect takes old code, in which `bool` is a free name and `f()` has any parameters.
# The other serves those files that it cannot read.
DEFAULT_DIALECT, C23 = "-std=gnu11", "-std=gnu2x"

# The linker's flags that are about the user's own files.
AMONG_FILES = re.compile(r"whole-archive|-(start|end)-group|--wrap|,-u,|--undefined|multiple-definition|muldefs")

Result = TypeVar("Result")


class Unit(NamedTuple):
    """One source file, and how its author wants it compiled."""
    source: Path
    flags: Sequence[str]
    folder: Path = Path()  # where gcc starts; the paths in the other two are seen from there

    @property
    def path(self) -> Path:
        return self.folder / self.source

    @property
    def is_assembly(self) -> bool:
        return self.source.suffix in (".s", ".S")


class Attempt(NamedTuple):
    has_failed: bool
    output: bytes
    messages: str

    @property
    def errors(self) -> int:
        # Taken for a function, the keyword would only be missed by the linker.
        misread = "implicit declaration of function 'static_assert'" in self.messages
        return misread + (max(self.messages.count("error: "), 1) if self.has_failed else 0)


def gcc(arguments: Sequence[str], folder: Path = Path()) -> Attempt:
    result = subprocess.run([tool("gcc"), *arguments], cwd=folder, stdin=subprocess.DEVNULL,
                            capture_output=True, check=False, env={**os.environ, "LC_ALL": "C"})
    return Attempt(result.returncode != 0, result.stdout, result.stderr.decode(errors="replace"))


@functools.lru_cache(maxsize=None)
def gcc_version() -> int:
    """Asked each time, because an installed Interlock outlives the compiler that built it."""
    return int(output_of(tool("gcc"), "-dumpversion").split(".")[0].split("-")[0])


def rooted(flags: list[str]) -> list[str]:
    """The Makefile's paths are relative to the project; gcc runs in the user's folder."""
    return [str(ROOT / flag) if flag.split("/")[0] == "user" else flag for flag in flags]


def as_argument(path: Path) -> str:
    """So that gcc takes no file name for an option or a response file."""
    return f"./{path}" if str(path).startswith(("-", "@")) else str(path)


def chosen_dialect(flags: Sequence[str]) -> str:
    """Empty if the user has chosen none. Only gcc 14 knows C23 by that name; all know it as C2x."""
    chosen = [flag for flag in flags if flag.startswith("-std=") or flag == "-ansi"]
    return re.sub(r"=(c|gnu)23$", r"=\g<1>2x", chosen[-1]).replace("=iso9899:2024", "=c2x") if chosen else ""


def compile_flags(users: Sequence[str]) -> list[str]:
    """The user's flags, after our defaults and before what the machine cannot do without."""
    dialect = chosen_dialect(users) or DEFAULT_DIALECT
    # Old textbook code defines its globals in headers, and leaves out declarations and casts.
    defaults = ["-fcommon", "-U_FORTIFY_SOURCE", *AS_ON_LINUX]
    if gcc_version() >= 14:
        defaults.append("-fpermissive")
    if gcc_version() < 13 and dialect.endswith("2x"):
        defaults += ["-include", "bits/c23.h"]
    return [*defaults, *(flag for flag in users if not flag.startswith("-std=")), dialect,
            *toolchain("compile"), *rooted(toolchain("headers"))]


def attempt(unit: Unit, *arguments: str) -> Attempt:
    language = () if unit.is_assembly else ("-x", "c")
    return gcc([*compile_flags(unit.flags), *arguments, *language, as_argument(unit.source)], unit.folder)


def compile_unit(unit: Unit, *arguments: str) -> str:
    """`arguments` say what to make, with absolute paths. Shows gcc's warnings, and gives them too."""
    check_source(unit.path)
    result = attempt(unit, *arguments)
    if result.errors and not chosen_dialect(unit.flags):
        as_c23 = attempt(unit._replace(flags=[*unit.flags, C23]), *arguments)
        if as_c23.errors < result.errors or not result.has_failed:
            result = as_c23
    sys.stderr.write(result.messages)
    if result.has_failed:
        raise does_not_compile(unit.path, result.messages)
    return result.messages


def for_each(units: Sequence[Unit], work: Callable[[int, Unit], Result]) -> list[Result]:
    """On all cores. `work` gets each unit with its number."""
    if len(units) == 1:
        return [work(0, units[0])]
    from concurrent.futures import ThreadPoolExecutor  # most runs need none of that
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(work, range(len(units)), units))


def run_linker(program: Path, arguments: Sequence[str], output: Path) -> None:
    result = gcc([*arguments, "-o", str(output)])
    sys.stderr.write(result.output.decode(errors="replace") + result.messages)
    if result.has_failed:
        raise does_not_link(program, result.messages)


def join(program: Path, arguments: Sequence[str], output: Path) -> None:
    """Makes one object of the user's files. A name that two of them define is an error here."""
    run_linker(program, ["-r", "-nostdlib", "-Wl,-d,-u,main,-z,noexecstack", *arguments], output)


def link(program: Path, own: Sequence[str], ours: Sequence[str], libraries: Sequence[str], output: Path) -> None:
    """`program` is what the user calls it, and `own` are its files and flags.

    It may have a `random` or a `read` of its own, as on Linux: the first definition of a name wins."""
    joined = output.with_name(f"{output.name}.joined")
    join(program, [word for word in own if not word.startswith("-") or AMONG_FILES.search(word)], joined)
    flags = [word for word in own if word.startswith("-") and not AMONG_FILES.search(word)]
    run_linker(program, [str(joined), *flags, *ours, *rooted(toolchain("link")), "-Wl,--allow-multiple-definition",
                         "-Wl,--start-group", *(str(BUILD / each) for each in libraries), "-lgcc", "-Wl,--end-group"],
               output)
