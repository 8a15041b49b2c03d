"""A user's own program as a list of sources, whether it was named by a file or by a folder."""

import argparse
import os
from pathlib import Path
from typing import NamedTuple, Sequence

from .. import DOES_NOT_COMPILE, NO_SUCH_PROGRAM, ROOT, Stop
from .compiler import Unit, as_argument, compile_unit, for_each, link
from .refusals import CPP_SUFFIXES, is_cpp
from .survey import Survey, survey

# What archivers and build tools leave in a project. CMake's probes have a main each.
LITTER = (".", "__MACOSX", "CMakeFiles")


class Project(NamedTuple):
    path: Path  # as the user named it
    units: list[Unit]
    files: list[Path]  # all the user's code: each source, followed by its headers
    defines: list[str]
    link_flags: Sequence[str] = ()


def files_below(top: Path, *suffixes: str) -> list[Path]:
    found = []
    for folder, folders, names in os.walk(top):
        folders[:] = [name for name in folders if not name.startswith(LITTER)]
        found += [Path(folder, name) for name in names
                  if name.lower().endswith(suffixes) and not name.startswith(LITTER)]
    return sorted(found)


def header_folders(top: Path) -> list[Path]:
    """Those with a header in or below them, since "queue.h" may also be called "util/queue.h"."""
    return sorted({top / folder for header in files_below(top, ".h")
                   for folder in header.relative_to(top).parents})


def hides_our_header(folder: Path) -> bool:
    """A project's "semaphore.h" must not be taken for <semaphore.h>."""
    ours = ROOT / "user/include"
    return any((folder / header.relative_to(ours)).exists() for header in ours.rglob("*.h"))


def search_flags(source: Path, folders: dict[Path, bool]) -> list[str]:
    """`folders` says of each whether it is only for "quoted" names. The nearest come first."""
    def distance(folder: Path) -> int:
        return Path(os.path.relpath(folder, source.parent)).parts.count("..")

    nearest = sorted(folders, key=distance)
    return [word for folder in nearest
            for word in ("-iquote" if folders[folder] else "-I", as_argument(folder))]


def sources_in(top: Path) -> list[Path]:
    sources = files_below(top, ".c")
    if not sources:
        refuse_cpp_in(top)
        raise Stop(f"{top} is a folder without .c files", NO_SUCH_PROGRAM)
    return sources


def refuse_cpp_in(top: Path) -> None:
    for path in files_below(top, *CPP_SUFFIXES):
        raise is_cpp(path)


def check_one_main(top: Path, surveys: list[Survey]) -> None:
    mains = [each.unit.source for each in surveys if each.has_main]
    if not mains:
        refuse_cpp_in(top)
        raise Stop(f"no .c file in {top} has a main function", DOES_NOT_COMPILE)
    if len(mains) > 1:
        raise Stop("\n".join([f"{top} holds {len(mains)} programs, each with a main function:",
                              *(f"  {path}" for path in mains),
                              f"Name one, and add the files without a main:  --source {top} {mains[0]}"]),
                   DOES_NOT_COMPILE)


def without_repeats(surveys: list[Survey]) -> list[Survey]:
    """Leaves out a file that is named twice, and a .c file that another one includes."""
    seen = {path.resolve() for each in surveys for path in each.files[1:]
            if path.resolve() != each.unit.path.resolve()}
    kept = []
    for each in surveys:
        if each.unit.path.resolve() not in seen:
            seen.add(each.unit.path.resolve())
            kept.append(each)
    return kept


def project_of_sources(program: Path, options: argparse.Namespace) -> Project:
    """From PROGRAM and each --source. Call it while "image" is `built`."""
    named = [program, *map(Path, options.sources)]
    flags = [f"-O{options.optimize}", "-Wall", *(f"-I{folder}" for folder in options.includes),
             *(f"-D{macro}" for macro in options.defines),
             *([f"-std={options.standard}"] if options.standard else [])]
    folders = {folder: hides_our_header(folder)
               for top in named if top.is_dir() for folder in header_folders(top)}

    surveys: list[Survey] = []
    for path in named:
        sources = sources_in(path) if path.is_dir() else [path]
        units = [Unit(source, flags + search_flags(source, folders)) for source in sources]
        found = for_each(units, lambda _, unit: survey(unit))
        is_library = path.is_dir() and path is not program
        surveys += [each for each in found if not (is_library and each.has_main)]
    if any(path.is_dir() for path in named):
        surveys = without_repeats(surveys)
    if program.is_dir():
        check_one_main(program, surveys)
    for each in surveys:
        each.refuse_openmp()
    return Project(program, [each.unit for each in surveys],
                   [path for each in surveys for path in each.files], options.defines)


def build_project(project: Project, output: Path, link_flags: Sequence[str] = ()) -> None:
    """The ordinary build. Its objects go beside `output`."""
    def make_object(number: int, unit: Unit) -> str:
        part = str(output.with_name(f"{number}.o"))
        compile_unit(unit, "-c", "-o", part)
        return part

    link(project.path, for_each(project.units, make_object), link_flags, ("libsync.a", "libc.a"), output)
