"""What a lab consists of."""

from dataclasses import dataclass
from typing import Optional

SEAL = "{seal}"  # in a pattern or an argument: the word that only the grader's own code prints (see grader.py)


@dataclass(frozen=True)
class Run:
    """One use of tools/interlock. It passes with status 0 and output that matches `expect`."""

    arguments: tuple[str, ...]
    expect: str
    otherwise: str = "it ended before the check gave its verdict"


@dataclass(frozen=True)
class Check:
    name: str
    points: int
    about: str
    runs: list[Run]


@dataclass(frozen=True)
class Lab:
    name: str
    summary: str
    # For each file, a hint for each function to be written. What goes is whatever lies between the
    # lab's markers or, in a file without any, all but the #include lines.
    parts: dict[str, dict[str, str]]
    checks: list[Check]
    targets: tuple[str, ...] = ("kernel-tests",)  # for make: all that the checks need
    explored: tuple[str, ...] = ()  # the demos that the checks explore
    withheld: tuple[str, ...] = ()  # other files that would give an answer away
    prerequisite: Optional[Run] = None  # if this fails, the checks are not even tried


def kernel_tests(*names: str, cpus: int = 2, seed: Optional[int] = None) -> list[Run]:
    """Tests of tests/kernel. The machine counts instructions, so each gives the same every time."""
    options = ("--cpus", str(cpus), *(() if seed is None else ("--seed", str(seed))))
    return [Run(("kernel", *options, "--test", *(("--sweep",) if "sweep" in name else ()), name),
                f"{name} {SEAL}passed") for name in names]


def explore(schedules: int, *arguments: str) -> Run:
    return Run(("explore", "--schedules", str(schedules), *arguments), "(?m)^no failure in ")


BOOTS, = kernel_tests("boots")
