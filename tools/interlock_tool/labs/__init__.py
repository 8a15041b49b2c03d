"""The course labs. Each name below is a module here, whose LAB describes it."""

import importlib

from .. import USAGE, Stop
from .model import Lab

NAMES = ("interrupts", "spinlocks", "guard", "scheduler", "semaphores", "mutexes", "futexes",
         "classics")


def find(name: str) -> Lab:
    if name not in NAMES:
        raise Stop(f"there is no lab {name!r}; choose from {', '.join(NAMES)}", USAGE)
    lab: Lab = importlib.import_module(f"{__package__}.{name}").LAB
    return lab
