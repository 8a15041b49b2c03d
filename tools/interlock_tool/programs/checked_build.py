"""Building a user's program together with user/check."""

import re
from pathlib import Path
from typing import NamedTuple

from .. import Stop
from ..base.build import BUILD, built, output_of, tool
from .compiler import Unit, compile_unit, for_each, join, link
from .instrument import instrumented
from .project import Project

# A `void main` would exit with whatever a register held, and that would count as a failure.
VOID_MAIN = "warning: return type of 'main' is not 'int'"
RETURN_OF_MAIN = re.compile(r"^(main:\n.*?)^(\tret\n)", re.MULTILINE | re.DOTALL)

DEFINITION = re.compile(r"^\t\.(?:globl|comm)\t(\w+)", re.MULTILINE)
WRAP = "-Wl,--wrap="
EXECUTES = re.compile(r"^\tcall\t(exec[lv]p?e?|system|popen)\b", re.MULTILINE)
CONSTRUCTOR = re.compile(r"^\t\.section\t\.(init_array|fini_array|ctors|dtors)(?!\.(00099|65436))", re.MULTILINE)


class Inputs(NamedTuple):
    files: list[str]
    wraps: list[str]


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


def assemblies_of(project: Project, prefix: Path) -> dict[Path, str]:
    parts = [prefix.with_name(f"{prefix.name}-{number}.s") for number in range(len(project.units))]
    return dict(zip(parts, for_each(project.units, lambda number, unit: assembly_of(unit, parts[number]))))


def wrapped_names() -> list[str]:
    return (BUILD / "check.link").read_text("ascii").replace(WRAP, "").split()


def as_only_program(codes: dict[Path, str]) -> Inputs:
    own = {name for code in codes.values() for name in DEFINITION.findall(code)} & set(wrapped_names())
    copies = {name for name in own if name.startswith(("mem", "str"))}
    for part, code in codes.items():
        part.write_text(with_own_copies(code, copies), "latin-1")
    # Any other name that the program defines is no longer the library's function, and is not wrapped.
    return Inputs(list(map(str, codes)), [f"-Wl,--defsym=__real_{name}={name}" if name in own - copies else WRAP + name
                                          for name in wrapped_names()])


def as_executable(project: Project, codes: dict[Path, str], output: Path) -> None:
    """One object that shows only its main, like those of tools/make/check.mk."""
    if any(CONSTRUCTOR.search(code) for code in codes.values()):
        raise Stop(f"{project.path} cannot be checked: it has a constructor or destructor, and exec is used")
    for part, code in codes.items():
        part.write_text(code, "latin-1")
    join(project.path, list(map(str, codes)), output)
    main = f"__main_{output.stem}"
    output_of(tool("objcopy"), f"--redefine-sym=main={main}", "-G", main, output)


def table_of(objects: dict[str, Path], first: Path) -> str:
    """For user/check/model/served.h."""
    names = "".join(f'.L{each.stem}: .string "{module}"\n' for module, each in objects.items())
    rows = "".join(f".quad .L{each.stem}, __main_{each.stem}\n" for each in objects.values())
    return (".globl main, __check_main, __check_programs\n.text\nmain: jmp *__check_main(%rip)\n"
            f".data\n.balign 8\n__check_main: .quad __main_{first.stem}\n"
            f".section .rodata\n{names}.balign 8\n__check_programs:\n{rows}.quad 0, 0\n")


def as_several_programs(projects: dict[str, Project], codes: list[dict[Path, str]], folder: Path) -> Inputs:
    """The checker keeps addresses of code, so all that exec can start has to be in one file."""
    own = {module: folder / f"program{number}.o" for number, module in enumerate(projects)}
    for (module, project), its_codes in zip(projects.items(), codes):
        as_executable(project, its_codes, own[module])
    objects = {each.stem: each for each in sorted((BUILD / "executables").glob("*.o"))} | own
    (folder / "programs.s").write_text(table_of(objects, next(iter(own.values()))), "ascii")
    return Inputs([str(folder / "programs.s"), *map(str, objects.values())], [WRAP + name for name in wrapped_names()])


def compile_checked(projects: dict[str, Project], folder: Path) -> None:
    """Makes program.elf of these modules, the first of which is run. In two steps, because a link with
    -fsanitize=thread would bring in the host's runtime."""
    with built("system", "checker"):
        codes = [assemblies_of(project, folder / str(number)) for number, project in enumerate(projects.values())]
    executes = len(projects) > 1 or any(EXECUTES.search(code) for code in codes[0].values())
    with built("system", "checker", *["executables"] * executes):
        files, wraps = as_several_programs(projects, codes, folder) if executes else as_only_program(codes[0])
        flags = [flag for project in projects.values() for flag in project.link_flags]
        link(next(iter(projects.values())).path, [*files, *flags], [*wraps, str(BUILD / "check.o")],
             ("libsync-checked.a", "libc.a"), folder / "program.elf")
