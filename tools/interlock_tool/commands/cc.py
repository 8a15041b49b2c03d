"""`interlock cc`: stands in for gcc, so that a project's own Makefile builds it for Interlock."""

import argparse
import shutil
import subprocess
import sys
from pathlib import Path

from .. import DOES_NOT_COMPILE, NO_SUCH_PROGRAM, USAGE, Stop
from ..base.build import built, tool
from ..machine.load import private_folder
from ..programs.compiler import Unit, as_argument, compile_flags, compile_unit, link
from ..programs.gcc_words import Library, Request, Source, parse
from ..programs.provenance import record_link, record_source, refuse_foreign
from ..programs.survey import survey

# Where a Linux host enters the program, only to say that it is not for Linux.
ENTRY = "-Wl,--entry=__start_anywhere,--undefined=__start_anywhere"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "interlock cc [GCC-ARGUMENTS]"
    parser.epilog = ("As in:  make CC='interlock cc' && interlock explore ./program\n"
                     "exit status: 0, or 126 if it does not compile")


def deliver(made: Path, output: Path) -> None:
    """Only what is complete gets its name, so that make never takes half a file for done."""
    if output.is_file():
        output.unlink()
    if output.exists():  # such as /dev/null, whose mode must stay
        output.write_bytes(made.read_bytes())
    else:
        shutil.copy(made, output)


def dependency_flags(request: Request, output: Path) -> list[str]:
    """gcc would name the rule and its file after our temporary object."""
    flags = list(request.dependency_flags)
    given = {flag[:3] for flag in flags}
    if flags and "-MF" not in given:
        flags.append(f"-MF{output.with_suffix('.d')}")
    if flags and not given & {"-MT", "-MQ"}:
        flags.append(f"-MQ{output}")
    return flags


def make_object(request: Request, source: Path, made: Path, output: Path) -> None:
    if source == Path("-"):
        source = made.with_name("stdin.c")
        source.write_bytes(sys.stdin.buffer.read())
    unit = Unit(source, request.flags)
    found = survey(unit)
    found.refuse_openmp()
    compile_unit(unit, *dependency_flags(request, output), "-c", "-o", str(made))
    record_source(made, found)


def compile_only(request: Request, folder: Path) -> None:
    if request.output and len(request.sources) > 1:
        raise Stop("with -c and several sources, -o cannot name the output", USAGE)
    for source in request.sources:
        output = request.output or Path(f"{source.stem}.o")
        make_object(request, source, folder / "made.o", output)
        deliver(folder / "made.o", output)


def find_library(library: Library, request: Request) -> Path:
    """Only in the -L folders: the host's libraries are made for the host."""
    name = library.name[1:] if library.name.startswith(":") else f"lib{library.name}.a"
    for folder in request.library_folders:
        if (folder / name).is_file():
            return folder / name
    raise Stop(f"-l{library.name}: no -L folder has {name}, and Interlock has no such library", DOES_NOT_COMPILE)


def compile_and_link(request: Request, folder: Path) -> None:
    output = request.output or Path("a.out")
    arguments = []
    for number, each in enumerate(request.inputs):
        if isinstance(each, str):
            arguments.append(each)
        elif isinstance(each, Source):
            make_object(request, each.path, folder / f"{number}.o", output)
            arguments.append(str(folder / f"{number}.o"))
        else:
            path = find_library(each, request) if isinstance(each, Library) else each
            if not path.is_file():
                raise Stop(f"{path}: no such file", NO_SUCH_PROGRAM)
            refuse_foreign(path)
            arguments.append(as_argument(path))
    with built("system"):
        link(output, arguments, [ENTRY], ("libsync.a", "libc.a"), folder / "made")
    record_link(folder / "made", [each for each in request.inputs if isinstance(each, str)])
    deliver(folder / "made", output)


def pass_on(request: Request) -> int:
    """For what makes no object: -E, -M, --version and the like."""
    output = [f"-o{request.output}"] if request.output else []
    sources = [word for path in request.sources for word in (
        "-xnone" if path.suffix in (".s", ".S") else "-xc", "-" if path == Path("-") else as_argument(path))]
    command = [tool("gcc"), *compile_flags(request.flags), *request.dependency_flags, *output, *sources]
    return DOES_NOT_COMPILE if subprocess.call(command) else 0


def check_output(request: Request) -> None:
    output = request.output
    files = [*request.sources, *(each for each in request.inputs if isinstance(each, Path))]
    if output and output.exists() and any(path.exists() and path.samefile(output) for path in files):
        raise Stop(f"-o {output} would overwrite an input", USAGE)


def main(options: argparse.Namespace) -> int:
    request = parse(options.words)
    check_output(request)
    if request.without_runtime and request.links:
        print(f"interlock: {' '.join(request.without_runtime)} has no effect here; "
              "`interlock run --check` looks for data races", file=sys.stderr)
    with built("system"):
        pass  # held while we compile, it would make the jobs of `make -j` take turns
    if not request.makes_objects or (request.flags == ["-v"] and not request.inputs):
        return pass_on(request)
    if not request.inputs:
        raise Stop("cc needs a file to compile or link", USAGE)
    with private_folder() as folder:
        (compile_and_link if request.links else compile_only)(request, folder)
    return 0
