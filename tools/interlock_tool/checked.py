"""Loading a checked build of the program, for explore, --check and --replay."""

import argparse
import os
import re
from pathlib import Path

from . import USAGE, Stop
from .build import BUILD, built
from .compiler import Unit, compile_unit, for_each, link
from .findings import Findings
from .identity import checksum_of_arguments, checksum_of_program, files_of_built_in
from .load import Load, check_built_in, is_file_name, load_system, module_name, own_project
from .project import Project
from .replay import OBSERVE, REPLAY, Settings, from_token

# `while (1);` is a jump to itself, in which the checker would never get to choose another thread.
EMPTY_LOOP = re.compile(rb"^((\.L\d+):\n(?:\t(?:\.loc .*|nop)\n)*)(\tjmp\t\2\n)", re.MULTILINE)

# A `void main` would exit with whatever a register held, and that would count as a failure.
VOID_MAIN = "warning: return type of 'main' is not 'int'"
RETURN_OF_MAIN = re.compile(rb"^(main:\n.*?)^(\tret\n)", re.MULTILINE | re.DOTALL)


def compile_checked(project: Project, folder: Path) -> None:
    """Makes program.elf. In two steps, because a link with -fsanitize=thread would bring in the host's
    runtime."""
    def make_assembly(number: int, unit: Unit) -> str:
        part = folder / f"{number}.s"
        # Without its folder in __FILE__, it is the same program from wherever it is named.
        warnings = compile_unit(unit, f"@{BUILD / 'check.compile'}", "-S", "-o", str(part),
                                f"-fmacro-prefix-map={unit.source.parent}/=")
        code = EMPTY_LOOP.sub(rb"\1\tcall il_pause\n\3", part.read_bytes())
        if VOID_MAIN in warnings:
            code = RETURN_OF_MAIN.sub(rb"\1\txorl %eax, %eax\n\2", code)
        part.write_bytes(code)
        return str(part)

    parts = for_each(project.units, make_assembly)
    link(project.path, [f"@{BUILD / 'check.link'}", *project.link_flags, *parts, str(BUILD / "check.o")],
         ("libsync-checked.a", "libc.a"), folder / "program.elf")


def load_checked_program(folder: Path, command: list[str], options: argparse.Namespace) -> tuple[Load, int]:
    """Also gives the checksum of its code."""
    if is_file_name(command[0]):
        name = module_name(Path(command[0]))
        with built("image", "checker"):
            load = load_system(folder)
            project = own_project(Path(command[0]), options)
            compile_checked(project, folder)
            load.add_program(name, folder / "program.elf")
        checksum = checksum_of_program(project.files, project.defines)
    else:
        name = command[0]
        with built("image"):
            check_built_in(name)
        checksum = checksum_of_program(files_of_built_in(name), [])
        elf = BUILD / "checked" / f"{name}.elf"
        with built("image", os.path.relpath(elf, BUILD.parent)):
            load = load_system(folder)
            load.modules.remove(name)
            load.add_program(name, elf)
    load.program = name
    return load, checksum


def requested(options: argparse.Namespace) -> Settings:
    if options.exploration and (options.check or options.replay is not None):
        raise Stop("--check and --replay belong to run, debug and trace", USAGE)
    if options.check and options.replay is not None:
        raise Stop("--check watches an ordinary run, so it excludes --replay", USAGE)
    if options.replay is not None:
        return from_token(options.replay)
    settings: Settings = options.exploration or Settings(OBSERVE)
    return settings


def load_checked(folder: Path, command: list[str], options: argparse.Namespace) -> Load:
    settings = requested(options)
    if not command:
        raise Stop("a program is needed: a built-in one's name, or a .c file", USAGE)
    if options.optimize != "0":
        raise Stop("a checked program is not optimized, so leave out -O", USAGE)
    load, program = load_checked_program(folder, command, options)
    assert load.program is not None

    arguments = checksum_of_arguments(command[1:])
    if settings.mode == REPLAY and settings.program != program:
        raise Stop("this replay token is for another program: its code or its -D options have "
                   "changed; explore again", USAGE)
    if settings.mode == REPLAY and settings.arguments != arguments:
        raise Stop("this replay token is for other arguments to the program", USAGE)
    settings.program, settings.arguments = program, arguments

    if settings.mode != OBSERVE:
        options.cpus = 1  # the program is still told of as many as the settings say
    load.add_module("check", settings.as_module())
    load.findings = Findings(load.symbols[load.program], settings)
    return load
