"""What a lab consists of."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

MOST_CPUS = 16
SEAL = "{seal}"  # in a pattern or an argument: the word that only the grader's own code prints (see workshop.py)


@dataclass(frozen=True)
class Run:
    """One use of tools/interlock. It passes with status 0 and output that matches `expect`."""

    arguments: tuple[str, ...]
    expect: str
    otherwise: str = "it ended before the check gave its verdict"
    # In which QEMU runs or sleeps; those in which it waits for a busy host do not count. This is a
    # last resort, far above what a right solution needs: most hangs are found by counting.
    seconds: int = 40


@dataclass(frozen=True)
class Check:
    name: str
    points: int
    about: str
    runs: list[Run]  # none for a hidden check in a student's tree
    is_hidden: bool = False


@dataclass(frozen=True)
class Lab:
    name: str
    summary: str
    # For each file, a hint for each function to be written. What goes is whatever lies between the
    # lab's markers or, in a file without any, all but the #include lines.
    parts: dict[str, dict[str, str]]
    checks: list[Check]
    withheld: tuple[str, ...] = ()  # other files that would give an answer away

    # Of an instructor's exercise.
    folder: Optional[Path] = None
    base: Optional[str] = None  # the built-in lab that it builds on
    own_files: tuple[str, ...] = ()  # for the student to write; its skeleton has them

    @property
    def files(self) -> list[str]:
        return [*self.parts, *self.own_files]

    @property
    def course_name(self) -> Optional[str]:
        return self.base if self.folder else self.name


def kernel_tests(*names: str, cpus: int = 2, seed: Optional[int] = None, depth: int = 1,
                 seconds: int = Run.seconds) -> list[Run]:
    """Tests of tests/kernel. The machine counts instructions, so each gives the same every time."""
    options = ("--cpus", str(cpus), *(() if seed is None else ("--seed", str(seed))))
    return [Run(("kernel", *options, *(("--depth", str(depth)) if "sweep" in name else ()), "--test", name),
                f"{name} {SEAL}passed", seconds=seconds) for name in names]


def examples(*names: str, cpus: int = 2, seed: Optional[int] = None) -> list[Run]:
    """Short tests with a real timer, in which only the host can notice a hang."""
    return kernel_tests(*names, cpus=cpus, seed=seed, seconds=6)


def early_tests(*names: str) -> list[Run]:
    """Those that run before the kernel needs all of the lab."""
    return kernel_tests(*(f"early_{name}" for name in names), cpus=1, seconds=6)


def program(*arguments: str) -> Run:
    """A check of tests/labs. Its last argument is its scope, and it says that this has passed."""
    return Run(("run", "--cpus", "1", "--seed", "1", "-I", ".", *arguments, SEAL),
               f"{re.escape(arguments[-1])} {SEAL}passed", seconds=20)


def explore(schedules: int, *arguments: str) -> Run:
    """Under C11's model, so that a memory order which x86 would forgive counts too."""
    return Run(("explore", "--model", "c11", "--schedules", str(schedules), *arguments), "(?m)^no failure in ")


BOOTS = examples("boots", cpus=1) + examples("boots", cpus=4)
