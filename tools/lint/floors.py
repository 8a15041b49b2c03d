"""Checks that each floor of a large folder uses only itself and those below it."""

import ast
import graphlib
import os
import re
import sys
from pathlib import Path
from typing import Iterator, NamedTuple


class Building(NamedTuple):
    floors: tuple[str, ...]  # from the bottom up
    include_root: bool  # whether an include starts from the folder, or from the file
    foundations: tuple[str, ...]  # what every floor may include, seen from the folder
    only: dict[str, tuple[str, ...]] = {}  # floors that may use no more than this of those below


BUILDINGS = {
    "kernel": Building(("arch", "mem", "sched", "sync", "object", "diag", "syscall"), True, ("lib/",)),
    "user/check": Building(("base", "model", "detect", "hooks", "search"), False, ("../libc/", "../servers/"), {
        # Detectors only watch, so they cannot choose, take steps or wake anybody.
        "detect": ("base/", *(f"model/{name}.h" for name in (
            "accesses", "actor", "batch", "regions", "state", "story", "threads"))),
        "hooks": ("base/", "model/", "detect/watch.h", "../libc/"),
        # Strategies only pick, and know no POSIX.
        "search": ("base/", *(f"model/{name}.h" for name in ("choice", "knowledge", "plan"))),
    }),
}

TOOL = Path("tools/interlock_tool")
TOOL_FLOORS = ("", "base", "programs", "naming", "checker", "page", "machine", "search", "trace", "labs", "in_gdb",
               "commands", "cli")
TESTS, TEST_SUPPORT = Path("tests"), "support"


def in_c(top: Path, building: Building) -> Iterator[str]:
    for height, floor in enumerate(building.floors):
        below = (*building.foundations, *(f"{name}/" for name in building.floors[:height]))
        allowed = (f"{floor}/", *building.only.get(floor, below))
        for path in sorted(path for path in (top / floor).rglob("*") if path.is_file()):
            for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
                included = re.match(r'\s*[#%]\s*include\s*"([^"]*)"', line)
                if included and not os.path.normpath(
                        included[1] if building.include_root else f"{floor}/{included[1]}").startswith(allowed):
                    yield f"{path}:{number}: {floor}/ must not include {included[1]}"


def nodes_of(path: Path) -> Iterator[ast.AST]:
    return ast.walk(ast.parse(path.read_text(encoding="utf-8")))


def modules_used_by(path: Path) -> Iterator[Path]:
    for node in nodes_of(path):
        if isinstance(node, ast.ImportFrom) and node.level:
            place = path.parents[node.level - 1].joinpath(*(node.module or "").split("."))
            for name in node.names:
                files = (place / f"{name.name}.py", place / name.name / "__init__.py", place / "__init__.py")
                yield next((file for file in files if file.exists()), place.with_suffix(".py"))


def floor_of(module: Path) -> str:
    return module.relative_to(TOOL).parts[0].removesuffix(".py").replace("__init__", "")


def in_the_tool() -> Iterator[str]:
    uses = {path: set(modules_used_by(path)) for path in sorted(TOOL.rglob("*.py"))}
    for path, modules in uses.items():
        if floor_of(path) not in TOOL_FLOORS:
            yield f"{path}: belongs on one of the floors of {__file__}"
            continue
        below = TOOL_FLOORS[:TOOL_FLOORS.index(floor_of(path)) + 1]
        yield from (f"{path}: must not import {module}" for module in modules if floor_of(module) not in below)
    try:  # a package's __init__ both gathers its modules and serves them
        graphlib.TopologicalSorter({path: {each for each in modules if each.stem != "__init__"}
                                    for path, modules in uses.items()}).prepare()
    except graphlib.CycleError as error:
        yield f"a cycle of imports: {' <- '.join(map(str, error.args[1]))}"


def in_the_tests() -> Iterator[str]:
    """Each group stands on support/, and on no other."""
    homes = {path.stem: path.parent.name for path in TESTS.glob("*/*.py")}
    for path in sorted(TESTS.glob("*/*.py")):
        for node in nodes_of(path):
            names = ([node.module or ""] if isinstance(node, ast.ImportFrom)
                     else [each.name for each in node.names] if isinstance(node, ast.Import) else [])
            yield from (f"{path}: must not import {name}, of {homes[name]}/" for name in names
                        if homes.get(name, TEST_SUPPORT) not in (TEST_SUPPORT, path.parent.name))


if __name__ == "__main__":
    found = [line for top, building in BUILDINGS.items() for line in in_c(Path(top), building)]
    sys.exit("\n".join([*found, *in_the_tool(), *in_the_tests()]) or None)
