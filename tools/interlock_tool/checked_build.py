"""Building a user's program together with user/check."""

import re
from pathlib import Path

from .build import BUILD
from .compiler import Unit, compile_unit, for_each, link
from .instrument import instrumented
from .project import Project

# A `void main` would exit with whatever a register held, and that would count as a failure.
VOID_MAIN = "warning: return type of 'main' is not 'int'"
RETURN_OF_MAIN = re.compile(r"^(main:\n.*?)^(\tret\n)", re.MULTILINE | re.DOTALL)

DEFINITION = re.compile(r"^\t\.(?:globl|comm)\t(\w+)", re.MULTILINE)
WRAP = "-Wl,--wrap="


def assembly_of(unit: Unit, part: Path) -> str:
    # Without its folder in __FILE__, it is the same program from wherever it is named.
    warnings = compile_unit(unit, f"@{BUILD / 'check.compile'}", "-S", "-o", str(part),
                            f"-fmacro-prefix-map={unit.source.parent}/=")
    code = instrumented(part.read_text("latin-1"))
    return RETURN_OF_MAIN.sub(r"\1\txorl %eax, %eax\n\2", code) if VOID_MAIN in warnings else code


def with_own_copies(code: str, names: set[str]) -> str:
    """A program's own strlen serves the program alone: the library and the checker must take no steps."""
    pattern = re.compile(rf"(?<![\w.])({'|'.join(names)})(?![\w.])")
    return "".join(line if line.startswith(("\t.string", "\t.ascii", "\t.file")) or not names
                   else pattern.sub(r"\1.own", line) for line in code.splitlines(keepends=True))


def compile_checked(project: Project, folder: Path) -> None:
    """Makes program.elf. In two steps, because a link with -fsanitize=thread would bring in the host's
    runtime."""
    parts = [folder / f"{number}.s" for number in range(len(project.units))]
    codes = for_each(project.units, lambda number, unit: assembly_of(unit, parts[number]))
    wrapped = (BUILD / "check.link").read_text("ascii").replace(WRAP, "").split()
    own = {name for code in codes for name in DEFINITION.findall(code)} & set(wrapped)
    copies = {name for name in own if name.startswith(("mem", "str"))}
    for part, code in zip(parts, codes):
        part.write_text(with_own_copies(code, copies), "latin-1")

    # Any other name that the program defines is no longer the library's function, and is not wrapped.
    wraps = [f"-Wl,--defsym=__real_{name}={name}" if name in own - copies else WRAP + name for name in wrapped]
    link(project.path, [*wraps, *project.link_flags, *map(str, parts), str(BUILD / "check.o")],
         ("libsync-checked.a", "libc.a"), folder / "program.elf")
