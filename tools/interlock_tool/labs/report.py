"""What the grader says: to a person, and to Gradescope."""

import re
import shlex
import textwrap
from dataclasses import dataclass
from typing import Optional

from .. import DEADLOCK, DOES_NOT_COMPILE, TIMEOUT, VERSION
from .model import SEAL, Check, Lab, Run

RESULTS_FORMAT = 1
LINES_SHOWN = 12

# The line that best says what broke is the first that fits the earliest of these.
REASONS = (r"lab \w+: \S+: \w+ is (?:not written|left out).*", r"(?<=verdict: BROKEN: ).*",
           r"kernel panic: .*", r"data race.*", r"deadlock: .*", r"livelock.*", r"(?<=FAILED: ).*",
           r".*(?:assertion|segmentation fault|stack overflow).*", r"the machine stopped.*")


def in_gdb(run: Run, said: str) -> str:
    command, *rest = (word for word in run.arguments if word != SEAL)
    token = re.findall(r"^replay: (\S+)", said, re.M)
    if command == "kernel":
        words = ["kernel", "--debug", *rest]
    elif command == "run":
        words = ["debug", *rest]
    elif token:
        program = [word for word in rest[2:] if word != "--no-races"]
        words = ["debug", "--replay", token[-1], *program]
    else:
        words = list(run.arguments)
    return shlex.join(["tools/interlock", *words])


@dataclass(frozen=True)
class Failure:
    reason: str
    details: str
    command: str  # repeats it, in the student's tree

    @staticmethod
    def of(run: Run, status: int, said: str) -> "Failure":
        found = next(filter(None, (re.search(pattern, said) for pattern in REASONS)), None)
        usual = {0: run.otherwise, TIMEOUT: "it hangs", DEADLOCK: "deadlock",
                 DOES_NOT_COMPILE: "it does not compile"}
        reason = found[0] if found and status else usual.get(status, f"it ends with status {status}")
        # A sweep and a verdict end with their point; a report of the kernel's begins with it.
        blame = re.search(r"^It breaks .*\n(?:    .*\n)?", said, re.M)
        report = re.search(r"^(kernel panic|timeout|deadlock|livelock|data race)(?s:.*)", said, re.M)
        lines = report[0].splitlines()[:LINES_SHOWN] if report else said.splitlines()[-LINES_SHOWN:]
        if blame:
            lines = blame[0].splitlines() + (lines if report else [])
        if "is not written" in reason:
            lines = []
        details = "\n".join(line[:200] for line in lines if line.strip() and reason not in line)
        return Failure(reason[:300], details, in_gdb(run, said))

    def text(self) -> str:
        lines = (self.reason, self.details, self.command and f"to repeat it: {self.command}")
        return re.sub(r"[\x00-\x09\x0b-\x1f\x7f]", "?", "\n".join(filter(None, lines)))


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
            f"{check.name:<14} {check.about}")
    if result.failure is None:
        return line
    is_known = any(other.failure == result.failure for other in earlier)
    return line + ("" if is_known else "\n" + textwrap.indent(result.failure.text(), " " * 11))


def as_gradescope(lab: Lab, results: list[Result]) -> dict[str, object]:
    return {
        "score": sum(result.points for result in results),
        "output": f"Lab {lab.name}: {score(results)}",
        "extra_data": {"format": RESULTS_FORMAT, "interlock": VERSION, "lab": lab.name},
        "tests": [{
            "name": result.check.name,
            "score": result.points,
            "max_score": result.check.points,
            "status": "passed" if result.passed else "failed",
            "output": result.check.about + (f"\n{result.failure.text()}" if result.failure else ""),
            "visibility": "visible",
        } for result in results],
    }
