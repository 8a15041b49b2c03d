"""Checks that each floor of a folder includes only itself and those below it."""

import os
import re
import sys
from pathlib import Path
from typing import NamedTuple


class Building(NamedTuple):
    floors: tuple[str, ...]  # from the bottom up
    include_root: bool  # whether an include starts from the folder, or from the file
    foundations: tuple[str, ...]  # what every floor may include, seen from the folder
    only: dict[str, tuple[str, ...]] = {}  # floors that may use no more than this of those below


BUILDINGS = {
    "kernel": Building(("arch", "mem", "sched", "sync", "object", "diag", "syscall"), True, ("lib/",)),
    "check": Building(("base", "model", "detect", "hooks", "search"), False, ("../libc/", "../servers/"), {
        # Detectors only watch, so they cannot choose, take steps or wake anybody.
        "detect": ("base/", *(f"model/{name}.h" for name in (
            "accesses", "actor", "batch", "regions", "state", "story", "threads"))),
        "hooks": ("base/", "model/", "detect/watch.h", "../libc/"),
        # Strategies only pick, and know no POSIX.
        "search": ("base/", *(f"model/{name}.h" for name in ("choice", "knowledge", "plan"))),
    }),
}


def violations(top: Path) -> list[str]:
    building, found = BUILDINGS[top.name], []
    for height, floor in enumerate(building.floors):
        below = (*building.foundations, *(f"{name}/" for name in building.floors[:height]))
        allowed = (f"{floor}/", *building.only.get(floor, below))
        for path in sorted((top / floor).iterdir()):
            for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
                included = re.match(r'\s*[#%]\s*include\s*"([^"]*)"', line)
                if included and not os.path.normpath(
                        included[1] if building.include_root else f"{floor}/{included[1]}").startswith(allowed):
                    found.append(f"{path}:{number}: {floor}/ must not include {included[1]}")
    return found


if __name__ == "__main__":
    sys.exit("\n".join(line for top in sys.argv[1:] for line in violations(Path(top))) or None)
