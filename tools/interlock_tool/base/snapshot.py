"""All that make's "up to date" depends on. While that stays the same, make need not be asked again,
which would add a fifth to a short run."""

import os
import re
from pathlib import Path
from typing import Iterator

from .. import ROOT

SOURCES = ("boot", "kernel", "lib", "user", "tests/kernel")
PRODUCTS = (".", "stamps", "programs", "modules", "checked", "executables")  # without their folders of objects


def files_in(folder: str, is_deep: bool) -> Iterator[str]:
    for entry in os.scandir(folder) if os.path.isdir(folder) else ():
        if not entry.is_dir():
            yield entry.path
        elif is_deep:
            yield from files_in(entry.path, is_deep)


def time_of(path: str) -> int:
    try:
        return os.stat(path).st_mtime_ns
    except OSError:  # an editor's files come and go
        return 0


def snapshot(build: Path, environment: dict[str, str]) -> str:
    rules = [ROOT / "Makefile", *ROOT.glob("tools/make/*.mk")]
    # Any variable that the rules name can come from the environment.
    named = set(re.findall(r"\w+", " ".join(path.read_text("utf-8") for path in rules)))
    paths = [*map(str, rules), str(ROOT / "linker.ld"),
             *os.get_exec_path(),  # a new compiler changes its folder's time
             *(path for name in SOURCES for path in files_in(str(ROOT / name), is_deep=True)),
             *(path for name in PRODUCTS for path in files_in(str(build / name), is_deep=False))]
    return ascii(([(key, environment[key]) for key in sorted(named & environment.keys())],
                  [(path, time_of(path)) for path in paths]))
