"""For the grader: a timeout that does not count the time that a busy host keeps QEMU waiting."""

import os
import time
from pathlib import Path

FAIR_TIMEOUT = "INTERLOCK_FAIR_TIMEOUT"  # set in the environment to ask for it


class Hindrance:
    """Needs Linux's /proc. Without it, QEMU is never found to have been hindered."""

    def __init__(self, pid: int) -> None:
        self.tasks = Path(f"/proc/{pid}/task")
        self.looked_at, self.used = time.monotonic(), 0.0

    def since_last_look(self) -> float:
        """The seconds in which QEMU wanted a CPU and had none."""
        try:
            threads = [(task / "stat").read_bytes().rpartition(b")")[2].split()
                       for task in self.tasks.iterdir()]
        except OSError:
            return 0
        now = time.monotonic()
        used = sum(int(each[11]) + int(each[12]) for each in threads) / os.sysconf("SC_CLK_TCK")
        hindered = (now - self.looked_at) - (used - self.used)
        self.looked_at, self.used = now, used
        return hindered if any(each[0] in (b"R", b"D") for each in threads) else 0
