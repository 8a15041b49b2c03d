"""Checks that each of the kernel's floors includes only itself and those below it."""

import re
import sys
from pathlib import Path

FLOORS = ("arch", "mem", "sched", "sync", "object", "diag", "syscall")  # from the bottom up


def violations(kernel: Path) -> list[str]:
    found = []
    for height, floor in enumerate(FLOORS):
        for path in sorted((kernel / floor).iterdir()):
            for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
                included = re.match(r'\s*[#%]\s*include\s*"([^"]*)"', line)
                if included and (".." in included[1] or included[1].split("/")[0]
                                 not in ("lib", *FLOORS[:height + 1])):
                    found.append(f"{path}:{number}: {floor}/ must not include {included[1]}")
    return found


if __name__ == "__main__":
    sys.exit("\n".join(violations(Path(sys.argv[1]))) or None)
