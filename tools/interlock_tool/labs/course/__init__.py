"""The course labs, in order. Each name below is a module here, whose LAB describes it."""

import importlib

from ..model import Lab

NAMES = ("interrupts", "spinlocks", "guard", "scheduler", "semaphores", "mutexes", "futexes",
         "classics")


def built_in(name: str) -> Lab:
    lab: Lab = importlib.import_module(f"{__package__}.{name}").LAB
    return lab
