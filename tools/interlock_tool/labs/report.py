"""Reads what a failed run said, and tells it to the student."""

import re
import shlex
import textwrap
from dataclasses import dataclass, field
from typing import Optional

from .. import DEADLOCK, DOES_NOT_COMPILE, TIMEOUT
from .model import SEAL, Check, Run

LINES_SHOWN = 12
OPERATIONS_SHOWN = 25
PLACES_SHOWN = 4

# The line that best says what broke is the first that fits the earliest of these.
REASONS = (r"lab [\w-]+: \S+: \w+ is (?:not written|left out).*", r"(?<=verdict: BROKEN: ).*",
           r"kernel panic: .*", r"(?<=FAILED: ).*", r"data race.*", r"deadlock: .*", r"livelock.*", r"misuse.*",
           r".*(?:assertion|segmentation fault|stack overflow).*", r"the machine stopped.*")


def last(pattern: str, said: str) -> str:
    found: list[str] = re.findall(pattern, said, re.M)
    return found[-1] if found else ""


def operations_in(said: str) -> list[str]:
    """Of a specification's failing sequence (tests/kernel/spec.h)."""
    word = last(r"^operations: ([0-9a-z.]+)$", said)
    return word.split(".") if word else []


def with_operations(run: Run, operations: list[str]) -> Run:
    return Run((*run.arguments, ".".join(operations)), run.expect, run.otherwise, run.seconds)


def in_gdb(run: Run, said: str) -> str:
    command, *rest = ("-" if word == SEAL else word for word in run.arguments)
    if operations := operations_in(said):
        rest = ["--ex", "il approach", *rest, ".".join(operations)]
    if name := last(r"^round: (\S+)$", said):
        rest = ["--round", name, *rest]
    if command == "kernel":
        words = ["kernel", "--debug", *rest]
    elif command == "run":
        words = ["debug", *rest]
    elif token := last(r"^replay: (\S+)", said):
        program = re.sub(r"(^|\0)(--(schedules|jobs|model)\0\w+|--no-races)(?=\0)", "", "\0".join(rest))
        words = ["debug", "--replay", token, *filter(None, program.split("\0"))]
    else:
        words = [command, *rest]
    return shlex.join(["tools/interlock", *words])


def places_in(files: list[str], said: str) -> list[str]:
    """The lines of a report's backtraces that lie in the student's files."""
    names = "|".join(re.escape(name.rpartition("/")[2]) for name in files)
    found = re.findall(rf"^ +(\w+ at (?:\S*/)?(?:{names}):\d+)$", said, re.M)
    return [f"in {place}" for place in dict.fromkeys(found)][:PLACES_SHOWN]


def evidence(said: str, files: list[str]) -> list[str]:
    """A sweep and a specification say how it came about, and a report of the kernel's where."""
    steps = re.findall(r"^ *\d+\. .*", said, re.M) if operations_in(said) else []
    if len(steps) > OPERATIONS_SHOWN:
        steps = ["   ...", *steps[-OPERATIONS_SHOWN:]]
    blame = "".join(re.findall(r"^(?:It breaks|and then) .*\n(?:    .*\n)?", said, re.M)).splitlines()
    places = places_in(files, said)
    if steps or blame and places:
        return [*places, *(["after these operations:", *steps] if steps else blame)]
    report = re.search(r"^(kernel panic|timeout|deadlock|livelock|data race|misuse)(?s:.*)", said, re.M)
    if report:
        return [*blame, *report[0].splitlines()[:LINES_SHOWN]]
    return blame or said.splitlines()[-LINES_SHOWN:]


def printable(text: str) -> str:
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff]", "?", text)


@dataclass(frozen=True)
class Failure:
    reason: str
    details: str = ""
    command: str = ""  # repeats it, in the student's tree
    run: Optional[Run] = field(default=None, compare=False)
    operations: list[str] = field(default_factory=list, compare=False)

    @staticmethod
    def of(run: Run, status: int, said: str, files: list[str]) -> "Failure":
        found = next(filter(None, (re.search(pattern, said) for pattern in REASONS)), None)
        usual = {0: run.otherwise, TIMEOUT: "it hangs", DEADLOCK: "deadlock",
                 DOES_NOT_COMPILE: "it does not compile"}
        reason = found[0] if found and status else usual.get(status, f"it ends with status {status}")
        if "is not written" in reason:
            return Failure(reason[:300])
        details = "\n".join(line[:200] for line in evidence(said, files) if line.strip() and reason not in line)
        return Failure(reason[:300], details, in_gdb(run, said), run, operations_in(said))

    def text(self) -> str:
        lines = (self.reason, self.details, self.command and f"to repeat it: {self.command}")
        return printable("\n".join(filter(None, lines)))


@dataclass(frozen=True)
class Result:
    check: Check
    failure: Optional[Failure]

    @property
    def passed(self) -> bool:
        return self.failure is None

    @property
    def points(self) -> int:
        return self.check.points if self.passed else 0


def score(results: list[Result]) -> str:
    return (f"{sum(result.points for result in results)} of "
            f"{sum(result.check.points for result in results)} points")


def as_text(result: Result, earlier: list[Result]) -> str:
    check = result.check
    line = (f"{'ok' if result.passed else 'FAIL':<4} {result.points:>2}/{check.points:<2} "
            f"{check.name:<14} {check.about}{' (hidden)' if check.is_hidden else ''}")
    if result.failure is None:
        return line
    is_known = any(other.failure == result.failure for other in earlier)
    return line + ("" if is_known else "\n" + textwrap.indent(result.failure.text(), " " * 11))
